// node bench/transforms.mjs TRAIN DEV: what each transform of `induce` gains, as a Markdown table.
import { readFileSync } from "node:fs";
import { induce, leavesOf, Parser, readTrees, score, stripTree, TRANSFORMS } from "earley-fsa";

const files = process.argv.slice(2);
if (files.length !== 2) {
  console.error("usage: node bench/transforms.mjs TRAIN DEV");
  process.exit(2);
}
const [train, dev] = files.map((file) => readTrees(readFileSync(file), { file }));

function f1Of(transforms) {
  const parser = new Parser(induce(train, { plain: true, with: transforms }));
  const parses = dev.map((tree) => parser.parse(leavesOf(stripTree(tree))).tree);
  return score(dev, parses).f1.toFixed(1);
}

console.log("| Added | F1 |\n| --- | ---: |");
console.log(`| nothing (\`--plain\`) | ${f1Of([])} |`);
for (const [at, name] of TRANSFORMS.entries()) console.log(`| \`${name}\` | ${f1Of(TRANSFORMS.slice(0, at + 1))} |`);
