// NLTK's logic: `\P Q.all x.(P(x) -> Q(x))`.

import type { Cursor } from "../../support/cursor";
import { quote, refuse } from "../../support/errors";
import type { Term } from "../../tree/features";
import { applied, LAMBDA, named, uncurried } from "../terms";

/** A construct takes as its operand all that binds more tightly, which has a lower number. */
const TIGHTNESS = { lambda: 1, negation: 2, application: 3, quantifier: 5, anything: 10 } as const;

const END = String.raw`(?![^\s()!=&^|<>,.\\-])`;
const spelled = (signs: string, words: string): RegExp => new RegExp(`${signs}|(?:${words})${END}`, "y");

const OPERATORS: readonly { readonly sign: string; readonly token: RegExp; readonly tightness: number }[] = [
  { sign: "<->", token: spelled("<[-=]>", "iff"), tightness: 9 },
  { sign: "->", token: spelled("[-=]>", "implies"), tightness: 8 },
  { sign: "|", token: spelled("\\|", "or"), tightness: 7 },
  { sign: "&", token: spelled("[&^]", "and"), tightness: 6 },
  { sign: "!=", token: /!=/y, tightness: 4 },
  { sign: "=", token: /==?/y, tightness: 4 },
];
const NEGATION = spelled("[-!]", "not");
const BINDER = spelled("[\\\\λ∃∀]", "exists?|some|all|forall|iota");
const BINDERS: Readonly<Record<string, string>> = {
  "\\": LAMBDA,
  λ: LAMBDA,
  "∃": "exists",
  "∀": "all",
  exist: "exists",
  some: "exists",
  forall: "all",
};
const NAME = /[^\s()[\]!=&^|<>,.\\-]+/y;
const VARIABLE = /^(\p{L}\d*|[?@].+)$/u;

/** Whether the name is a variable of the grammar's rule, which unification may bind. */
export const isFeatureVariable = (name: string): boolean => /^[?@]./.test(name);

/** As NLTK tells them from constants, but for capitals, which are often meant as those. */
export const isIndividualVariable = (name: string): boolean => /^[a-z]\d*$/.test(name);

const negated = (term: Term): Term => ({ kind: "operation", parts: ["-", term] });

function withArguments(cursor: Cursor, term: Term): Term {
  const all = [readLogic(cursor)];
  while (cursor.take(/,/y)) all.push(readLogic(cursor));
  cursor.need(/\)/y, '"," or ")"');
  if (term.kind === "name" && term.name === "app" && all.length === 2) return applied(all[0], all[1]);
  return all.reduce(applied, term);
}

function readBinding(cursor: Cursor, binder: string): Term {
  const variables: string[] = [];
  do {
    const [name] = cursor.need(NAME, variables.length > 0 ? 'a variable or "."' : "a variable");
    if (!VARIABLE.test(name))
      cursor.fail(
        `${quote(name)} is a constant, and cannot be bound; a variable is one letter, and digits`,
        cursor.last,
      );
    variables.push(name);
  } while (!cursor.take(/\.|(?=\()/y));
  const body = readLogic(cursor, binder === LAMBDA ? TIGHTNESS.lambda : TIGHTNESS.quantifier);
  return variables.reduceRight(
    (inner: Term, variable): Term => ({ kind: "binding", binder, variable, body: inner }),
    body,
  );
}

function readPrimary(cursor: Cursor): Term {
  if (cursor.sees(/DRS\s*\(|\(?\s*\[/y))
    refuse(
      "these meanings are in discourse representation theory (DRT), which is not read; first-order logic with lambdas is",
      cursor.placeAt(cursor.at),
    );
  const binder = cursor.take(BINDER)?.[0];
  if (binder) return readBinding(cursor, BINDERS[binder] ?? binder);
  if (cursor.take(NEGATION)) return negated(readLogic(cursor, TIGHTNESS.negation));
  if (cursor.take(/\(/y)) {
    const inner = readLogic(cursor);
    cursor.need(/\)/y, 'an operator or ")"');
    return inner;
  }
  const name = named(cursor.need(NAME, "a term of logic")[0]);
  return cursor.take(/\(/y) ? withArguments(cursor, name) : name;
}

export function readLogic(cursor: Cursor, context: number = TIGHTNESS.anything): Term {
  return cursor.nested(() => {
    let term = readPrimary(cursor);
    for (;;) {
      if (TIGHTNESS.application < context && cursor.take(/\(/y)) {
        term = withArguments(cursor, term);
        continue;
      }
      const operator = OPERATORS.find(({ token }) => cursor.sees(token));
      if (!operator || operator.tightness >= context) return term;
      cursor.take(operator.token);
      const { sign, tightness } = operator;
      term = { kind: "operation", parts: [term, sign === "!=" ? "=" : sign, readLogic(cursor, tightness)] };
      if (sign === "!=") term = negated(term);
    }
  });
}

/** The operands of a chain of `&`, or of `|`, stand in one pair of brackets. */
function formatOperation(parts: readonly (Term | string)[]): string {
  const [left, sign, right] = parts as [Term, string, Term];
  const format = (operand: Term): string =>
    operand.kind === "operation" && operand.parts[1] === sign && "&|".includes(sign)
      ? formatOperation(operand.parts)
      : formatLogic(operand);
  return `${format(left)} ${sign} ${format(right)}`;
}

export function formatLogic(term: Term): string {
  if (term.kind === "name") return term.name;
  if (term.kind === "operation")
    return term.parts.length === 2 ? `-${formatLogic(term.parts[1] as Term)}` : `(${formatOperation(term.parts)})`;
  if (term.kind === "application") {
    const { head, arguments: own } = uncurried(term);
    return `${head.kind === "name" ? head.name : `(${formatLogic(head)})`}(${own.map(formatLogic).join(",")})`;
  }
  const variables: string[] = [];
  let body: Term = term;
  for (; body.kind === "binding" && body.binder === term.binder; body = body.body) variables.push(body.variable);
  return `${term.binder === LAMBDA ? "\\" : `${term.binder} `}${variables.join(" ")}.${formatLogic(body)}`;
}
