// A typed syntax tree for script.ebnf, and an interpreter. In Node 22.18 or later: node examples/script.mts examples/squares.script
import { readFileSync } from "node:fs";
import { formatFailure, Language } from "earley-fsa";
import type { Actions } from "./script-actions.d.mts"; // from: earley types examples/script.ebnf

type Name = { kind: "name"; name: string; line: number };
type Expression =
  Name | { kind: "number"; value: number } | { kind: "binary"; operator: string; left: Expression; right: Expression };
type Statement =
  | { kind: "let"; name: string; value: Expression }
  | { kind: "print"; value: Expression }
  | { kind: "while"; test: Expression; body: Statement[] };
type Values = { Program: Statement[]; Statement: Statement; Expression: Expression; Name: Name; Number: Expression };

const actions: Actions<Values> = {
  Program: (statements) => statements,
  let: ({ name, value }) => ({ kind: "let", name: name.name, value }),
  print: ({ value }) => ({ kind: "print", value }),
  while: ({ test, body }) => ({ kind: "while", test, body }),
  binary: ({ left, operator, right }) => ({ kind: "binary", operator: operator.word, left, right }),
  group: ({ inside }) => inside,
  Name: ([{ word }], { line }) => ({ kind: "name", name: word, line }),
  Number: ([{ word }]) => ({ kind: "number", value: Number(word) }),
};

const variables = new Map<string, number>();

function calculate(node: Expression): number {
  if (node.kind === "number") return node.value;
  if (node.kind === "name") {
    const value = variables.get(node.name);
    if (value === undefined) throw new Error(`line ${node.line}: ${node.name} has no value`);
    return value;
  }
  const a = calculate(node.left);
  const b = calculate(node.right);
  return Number({ "+": a + b, "-": a - b, "*": a * b, "/": a / b, "<": a < b, "==": a === b }[node.operator]);
}

function run(statements: readonly Statement[]): void {
  for (const statement of statements) {
    if (statement.kind === "let") variables.set(statement.name, calculate(statement.value));
    else if (statement.kind === "print") console.log(calculate(statement.value));
    else while (calculate(statement.test)) run(statement.body);
  }
}

const language = new Language(readFileSync(new URL("script.ebnf", import.meta.url), "utf8"));
const file = process.argv[2];
const text = readFileSync(file, "utf8");
const { value, errors, failure } = language.evaluate(text, actions, { recover: true });
const faults = failure ? [failure] : errors;
for (const fault of faults) console.error(formatFailure({ ...fault, file }, text));
if (faults.length > 0) process.exitCode = 1;
else run(value as Statement[]);
