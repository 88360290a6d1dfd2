// Runs the examples of the README and the manual. docs/contributing.md says which.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { scratchFolder } from "./helpers/programs";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];

/** The last digits of a logarithm may differ from one version of Node to the next. */
const rounded = (text) => text.trimEnd().replace(/\d+\.\d{11,}/g, (number) => Number(number).toFixed(10));

/** A shell in a folder that looks like a checkout, and has the package installed. */
function shellIn(folder) {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/earley-fsa"));
  for (const name of ["examples", "parse2"]) symlinkSync(resolve(name), join(folder, name));
  const env = { PATH: [resolve("."), dirname(process.execPath), process.env.PATH].join(delimiter) };
  return (command) => spawnSync("sh", ["-c", `exec 2>&1; ${command}`], { cwd: folder, env, encoding: "utf8" }).stdout;
}

test.each(PAGES.filter((page) => /^```(console|js)/m.test(readFileSync(page, "utf8"))))(
  "the examples of %s",
  (page) => {
    expect.hasAssertions();
    const folder = scratchFolder();
    const shell = shellIn(folder);
    for (const [, language, file, body] of readFileSync(page, "utf8").matchAll(
      /^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms,
    )) {
      if (file) writeFileSync(join(folder, file), body);
      if (language === "console") {
        const commands = body.match(/(?<=^\$ ).*/gm);
        expect(rounded(commands.map((command) => `$ ${command}\n${shell(command)}`).join(""))).toBe(rounded(body));
      } else if (language === "js" || language === "ts") {
        writeFileSync(join(folder, "example.mjs"), transformSync(body, { loader: language }).code);
        expect(shell("node example.mjs")).toBe(body.match(/(?<=; \/\/ ).*\n/g).join(""));
      }
    }
  },
);

test("every link between the pages leads to a file and a heading", () => {
  const anchorsOf = (page) =>
    readFileSync(page, "utf8")
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  for (const page of PAGES) {
    for (const [, path, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect([target, existsSync(target)]).toEqual([target, true]);
      if (anchor) expect(anchorsOf(target)).toContain(anchor);
    }
  }
});
