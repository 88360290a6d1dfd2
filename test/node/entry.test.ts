// The entry `earley-fsa/node`, as it is built.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { run, scratchFolder } from "../helpers/programs";

const url = (name) => JSON.stringify(pathToFileURL(resolve("dist", name)));
const IMPORTS = `import * as library from ${url("index.mjs")}; import * as node from ${url("node.mjs")};`;

/** Runs the first file, and gives what it prints as JSON. */
function resultOf(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const { out, err } = run(join(folder, Object.keys(files)[0]), []);
  expect(err).toBe("");
  return JSON.parse(out);
}

test("threads start by themselves once there is enough work, and answers stay in order", () => {
  const answers = resultOf({
    "main.mjs": `import os from "node:os"; import { syncBuiltinESMExports } from "node:module";
      os.availableParallelism = () => 2; os.totalmem = () => 2 ** 33; syncBuiltinESMExports();
      ${IMPORTS} import { start } from "./worker.mjs";
      const answers = [];
      await node.mapOnThreads({
        grammar: library.readGrammar("S -> S 'a' | 'a'"), start, settings: "a ",
        worker: new URL("worker.mjs", import.meta.url).href,
        batches: [Array.from({ length: 40 }, (_, at) => at + 1)],
        deliver: (_, answer) => { answers.push(answer); },
      });
      console.log(JSON.stringify(answers));`,
    "worker.mjs": `${IMPORTS} import { isMainThread } from "node:worker_threads";
      export const start = (grammar, word) => (count) => {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
        return [new library.Parser(grammar).parse(word.repeat(count)).weight, isMainThread];
      };
      export const answerBatch = node.batchAnswerer(start);`,
  });
  expect(answers.map(([weight]) => weight)).toEqual(answers.map((_, at) => at + 1));
  expect([answers.length, answers[0][1], answers.some(([, isMain]) => !isMain)]).toEqual([40, true, true]);
});

test.each([
  ["main.mjs", IMPORTS],
  [
    "main.cjs",
    ["index", "node"]
      .map((name, at) => `const ${at ? "node" : "library"} = require(${JSON.stringify(resolve(`dist/${name}.cjs`))});`)
      .join(""),
  ],
])("%s trains on threads, streams a treebank, and shares its errors with the other entry", (name, imports) => {
  const result = resultOf({
    [name]: `${imports} (async () => {
      const grammar = library.readGrammar("S -> S 'a' | 'a'");
      const trained = await node.trainOnThreads(grammar, ["a", "a a a a", "a a a", "b"], { iterations: 1, jobs: 2 });
      const labels = [];
      for await (const entries of node.streamTreebank(["test/evalb/gold.mrg"])) labels.push(...entries.map(({ tree }) => tree.label));
      const error = await node.openGrammar("missing.gr").catch((error) => error);
      console.log(JSON.stringify([trained.rules.map(({ probability }) => probability), labels.length, error instanceof library.InputError]));
    })();`,
  });
  expect(result).toEqual([[expect.closeTo(5 / 8), expect.closeTo(3 / 8)], 7, true]);
});
