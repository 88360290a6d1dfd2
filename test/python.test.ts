import { readFileSync } from "node:fs";
import { PositionEncoding, Workspace } from "@astral-sh/ruff-wasm-nodejs";
import { expect, test } from "vitest";

// ANN asks for type annotations. B905 would have every `zip` insist on equal lengths.
const lint = { select: ["ANN", "B", "E", "F", "I", "UP"], ignore: ["B905"] };
const ruff = new Workspace({ "line-length": 120, lint }, PositionEncoding.Utf16);

test.each(["scripts/english/teacher.py", "examples/spark/parse_corpus.py"])("Ruff finds nothing in %s", (path) => {
  const code = readFileSync(path, "utf8");
  expect(ruff.check(code)).toEqual([]);
  expect(ruff.format(code)).toBe(code);
  expect(ruff.check(`${code}\ndef untyped(x): ...\n`)).not.toEqual([]);
});
