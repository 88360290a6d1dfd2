// The package as its users meet it.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build, transform } from "esbuild";
import { expect, test } from "vitest";
import { apiReference } from "../scripts/api.mjs";
import * as library from "../src/index";
import { earley, scratchFolder } from "./helpers/programs";

test("the exported names, their types and their comments are those of the reference", async () => {
  const reference = apiReference();
  await expect(reference).toMatchFileSnapshot("../docs/api.md");
  // A type that is mentioned, but not exported, stands there without the word.
  expect(reference.match(/^(interface|type|class) \w+/gm)).toBeNull();
  expect(reference.match(/(?<!\*\/)\nexport \w+ \w+/g)).toBeNull();
});

test("the commands and their options are those of test/options.txt", async () => {
  const commands = earley(["--help"]).out.match(/(?<=^ {2})[a-z]+(?= \[options\]| \[files)/gm);
  const lines = commands.map(
    (name) =>
      `${name}: ${earley([name, "--help"])
        .out.match(/(?<=^ {2})-.*?(?= {2}|$)/gm)
        .join("; ")}\n`,
  );
  await expect(lines.join("")).toMatchFileSnapshot("options.txt");
});

function userFolder(files) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/earley-fsa"), "junction");
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
}

test("loads by import and by require, with types", () => {
  const use = `const { tree, failure } = new earley.Parser(earley.readGrammar("S -> 'a'")).parse("a");
    console.log(failure ? failure.kind : earley.formatTree(tree), Object.keys(earley).sort().join());`;
  const imported = `import * as earley from "earley-fsa";\n${use}`;
  const node = userFolder({
    "a.mjs": imported,
    "b.cjs": `const earley = require("earley-fsa");\n${use}`,
    "c.mts": imported,
    "d.cts": `import earley = require("earley-fsa");\n${use}`,
  });
  const wanted = `(S a) ${Object.keys(library).sort().join()}\n`;
  expect([node("a.mjs").stdout, node("b.cjs").stdout]).toEqual([wanted, wanted]);
  const checked = node(
    resolve("node_modules/typescript/bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "c.mts",
    "d.cts",
  );
  expect([checked.stdout, checked.status]).toEqual(["", 0]);
});

test("a bundler for browsers drops what is not used", async () => {
  const bundleOf = async (names) => {
    const stdin = { contents: `export { ${names} } from "earley-fsa";`, resolveDir: resolve(".") };
    return (await build({ stdin, bundle: true, minify: true, format: "esm", write: false, logLevel: "error" }))
      .outputFiles[0].text;
  };
  expect((await bundleOf("formatTree")).length).toBeLessThan(8000);
  const parsing = await bundleOf("Parser, readGrammar");
  expect(parsing).toContain("WebAssembly");
  for (const unused of ["DELETE_LABEL", "possessive", "$..", "<svg", "answerBatch"])
    expect(parsing).not.toContain(unused);
  expect(await bundleOf("Language")).not.toContain("WebAssembly");
});

test("the example of a language has sound types, and English loads by import and by require", () => {
  const use = "loadEnglish().then((model) => console.log(model.isLearned));";
  const node = userFolder({
    "a.mjs": `import { loadEnglish } from "earley-fsa/english";\n${use}`,
    "b.cjs": `const { loadEnglish } = require("earley-fsa/english");\n${use}`,
    "c.mts": `import { loadEnglish } from "earley-fsa/english";\n${use}`,
    "readme.mts": /```ts\n(.*?)```/s.exec(readFileSync("README.md", "utf8"))[1],
    "actions.d.mts": readFileSync("examples/script-actions.d.mts"),
    "wrong.mts": `import type { Actions } from "./actions.d.mts";
      declare const all: Actions;
      const { print, ...rest } = all;
      // @ts-expect-error: a case is missing.
      export const missing: Actions = rest;
      // @ts-expect-error: no child has this name.
      export const misspelt: Actions = { ...all, print: ({ valeu }) => valeu };`,
  });
  expect([node("a.mjs").stdout, node("b.cjs").stdout]).toEqual(["true\n", "true\n"]);
  const flags = [
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--types",
    "node",
    "--typeRoots",
    resolve("node_modules/@types"),
  ];
  expect(
    node(
      resolve("node_modules/typescript/bin/tsc"),
      ...flags,
      "c.mts",
      "readme.mts",
      "wrong.mts",
      resolve("examples/script.mts"),
    ),
  ).toMatchObject({ stdout: "", status: 0 });
});

test("the example of a language runs its program", async () => {
  const { code } = await transform(readFileSync("examples/script.mts", "utf8"), { loader: "ts" });
  const node = userFolder({ "script.mjs": code, "script.ebnf": readFileSync("examples/script.ebnf") });
  expect(node("script.mjs", resolve("examples/squares.script")).stdout).toBe("1\n4\n9\n16\n");
});

test("grammars that each format version stored still give the same trees", () => {
  const read = (name) => library.readGrammar(readFileSync(`test/stored/${name}`), { file: name });
  const best = (name, sentence, options) =>
    library.formatTree(new library.Parser(read(name), options).parse(sentence).tree);
  expect(best("induced-1.gr", "Zoe , hopping")).toBe("(TOP (S (N^P (NNP Zoe)) (, ,) (VP (VBG hopping))))");
  for (const name of ["converted-1.gr", "converted-1.pcfg"]) {
    expect(best(name, "[1 List 22]")).toBe("(List [ 1 List 22 ])");
  }
  expect(best("converted-2.gr", "if a:\n  b\n")).toMatch(/^\(Program \(Statement if \(Call \(Name a\)\) : \(Block /);
});

test("the notices of all bundled code ship", () => {
  const notices = readFileSync("dist/LICENSES.txt", "utf8");
  for (const name of ["assemblyscript (Apache-2.0)", "commander (MIT)", "mnemonist (MIT)", "refa (MIT)"])
    expect(notices).toContain(name);
});
