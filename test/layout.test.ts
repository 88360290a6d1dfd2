// Holds the source to the order of folders in docs/contributing.md. Type imports count like any other.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const ORDER = readFileSync("docs/contributing.md", "utf8").match(/(?<=^\| `)\w+(?=\/`)/gm);
const ENTRIES = ["index.ts", "node/index.ts"];

const files = readdirSync("src", { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /(?<!generated)\.ts$/.test(file));
const imports = new Map(
  files.map((file) => {
    const paths = readFileSync(`src/${file}`, "utf8").match(/(?<=(from |import\()")\.[^"]*/g) ?? [];
    const targets = paths.map((path) => posix.join(posix.dirname(file), path));
    return [
      file,
      targets
        .map((path) => (existsSync(`src/${path}.ts`) ? `${path}.ts` : `${path}/index.ts`))
        .filter((path) => files.includes(path)),
    ];
  }),
);
const folderOf = (file) => file.split("/")[0];
const importsWhere = (isWrong) =>
  [...imports].flatMap(([file, targets]) =>
    targets.filter((target) => isWrong(file, target)).map((target) => `${file} -> ${target}`),
  );

test("the page lists every folder", () => {
  expect([...new Set(files.map(folderOf))].sort()).toEqual([...ORDER, "index.ts"].sort());
});

test("a folder imports only from those above it", () => {
  // The entry for browsers stands just above the first folder that needs Node.
  const rank = (file) => (file === "index.ts" ? ORDER.indexOf("node") - 0.5 : ORDER.indexOf(folderOf(file)));
  expect(importsWhere((file, target) => rank(target) < rank(file)).length).toBeGreaterThan(100);
  expect(importsWhere((file, target) => rank(target) > rank(file))).toEqual([]);
});

test("the commands know grammars, parsers and trees only through the public entries", () => {
  const isAllowed = (target) => ENTRIES.includes(target) || ["cli", "support"].includes(folderOf(target));
  expect(importsWhere((file, target) => folderOf(file) === "cli" && !isAllowed(target))).toEqual([]);
});
