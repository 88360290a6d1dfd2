// node examples/calculator.mjs "2*(3+4)"
import { formatFailure, Language } from "earley-fsa";

const arithmetic = new Language(String.raw`
%ignore /\s+/
%left '+' '-'
%left '*' '/'
%right NEGATION
%right '^'
E -> E ('+' | '-' | '*' | '/' | '^') E @binary
   | '-' E %prec NEGATION @negation
   | '(' E ')' @group
   | Number
Number -> /\d+(\.\d+)?/
`);

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

const text = process.argv[2] ?? "2*(3+4)";
const { value, failure } = arithmetic.evaluate(text, {
  binary: ([left, { word }, right]) => OPERATIONS[word](left, right),
  negation: ([, operand]) => -operand,
  group: ([, inside]) => inside,
  Number: ([{ word }]) => Number(word),
});
if (failure) {
  console.error(formatFailure(failure, text));
  process.exitCode = 1;
} else console.log(value);
