// A typed syntax tree for script.ebnf, and an interpreter. In Node 22.18 or later: node examples/script.mts examples/squares.script
import { readFileSync } from "node:fs";
import { type Actions, formatFailure, Language, type Token } from "earley-fsa";

type Name = { kind: "name"; name: string; line: number };
type Expression =
  Name | { kind: "number"; value: number } | { kind: "binary"; operator: string; left: Expression; right: Expression };
type Statement =
  | { kind: "let"; name: string; value: Expression }
  | { kind: "print"; value: Expression }
  | { kind: "while"; test: Expression; body: Statement[] };
type Node = Expression | Statement | Statement[];

const actions: Actions<Node> = {
  Program: (statements: Statement[]) => statements,
  let: ([, { name }, , value]: [Token, Name, Token, Expression]) => ({ kind: "let", name, value }),
  print: ([, value]: [Token, Expression]) => ({ kind: "print", value }),
  while: ([, test, , ...rest]: [Token, Expression, Token, ...Statement[]]) => ({
    kind: "while",
    test,
    body: rest.slice(0, -1),
  }),
  binary: ([left, { word }, right]: [Expression, Token, Expression]) => ({
    kind: "binary",
    operator: word,
    left,
    right,
  }),
  group: ([, inside]: [Token, Expression]) => inside,
  Name: ([{ word }]: [Token], { line }) => ({ kind: "name", name: word, line }),
  Number: ([{ word }]: [Token]) => ({ kind: "number", value: Number(word) }),
};

const variables = new Map<string, number>();

function calculate(node: Expression): number {
  if (node.kind === "number") return node.value;
  if (node.kind === "name") {
    const value = variables.get(node.name);
    if (value === undefined) throw new Error(`line ${node.line}: ${node.name} has no value`);
    return value;
  }
  const [a, b] = [calculate(node.left), calculate(node.right)];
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
