// node examples/calculator.mjs "2*(3+4)"
import { readFileSync } from "node:fs";
import { foldTree, Parser, readGrammar } from "earley-fsa";

const grammar = readGrammar(readFileSync(new URL("calculator.ebnf", import.meta.url)));
const parser = new Parser(grammar, { split: "terminals" });

const OPERATIONS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };

function evaluate({ label }, children) {
  if (label === "Number") return Number(children[0]);
  if (label === "Factor") return children[0] === "-" ? -children[1] : children[children.length === 3 ? 1 : 0];
  let [value] = children;
  for (let at = 1; at < children.length; at += 2) value = OPERATIONS[children[at]](value, children[at + 1]);
  return value;
}

const text = process.argv[2] ?? "2*(3+4)";
const { tree, failure } = parser.parse(text);
if (failure) {
  console.error(`${text}\n${"^".padStart(failure.offset + 1)} ${failure.message}`);
  process.exitCode = 1;
} else console.log(foldTree(tree, { leaf: ({ word }) => word, node: evaluate }));
