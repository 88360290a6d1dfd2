// The same two languages in each of four parser libraries. Each is set up as its manual advises, and must give the same value.
//
// As a program, it parses with one of them:   node bench/languages.mjs LIBRARY json|expressions FILE
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/;
const CONSTANTS = { true: true, false: false, null: null };

async function ours() {
  const [{ Language }, { parseJson }] = [await import("earley-fsa"), await import("../examples/json.mjs")];
  const language = new Language(
    "%ignore / +/\n%left '+'\n%left '*'\nE -> E '+' E @sum | E '*' E @product | '(' E ')' @group | /\\d+/",
  );
  const actions = {
    sum: ([a, , b]) => a + b,
    product: ([a, , b]) => a * b,
    group: ([, a]) => a,
    E: ([{ word }]) => Number(word),
  };
  return { json: parseJson, expressions: (text) => language.evaluate(text, actions).value };
}

async function nearley() {
  const [{ default: library }, { default: moo }] = [await import("nearley"), await import("moo")];
  const parserOf = (tokens, rules) => {
    const lexer = moo.compile({ space: { match: /\s+/, lineBreaks: true }, ...tokens });
    const read = lexer.next.bind(lexer);
    lexer.next = () => {
      const token = read();
      return token?.type === "space" ? read() : token;
    };
    const symbolOf = (name) => (/^[A-Z]/.test(name) ? name : /^[a-z]/.test(name) ? { type: name } : { literal: name });
    const ParserRules = Object.entries(rules).map(([rule, postprocess]) => {
      const [name, ...children] = rule.split(" ");
      return { name, symbols: children.map(symbolOf), postprocess };
    });
    const grammar = library.Grammar.fromCompiled({ Lexer: lexer, ParserRules, ParserStart: ParserRules[0].name });
    return (text) => new library.Parser(grammar).feed(text).results[0];
  };
  const longer = ([list, , last]) => list.push(last) && list;
  const [first, second] = [([a]) => a, ([, a]) => a];
  return {
    json: parserOf(
      { string: STRING, number: NUMBER, constant: Object.keys(CONSTANTS), mark: [..."{}[],:"] },
      {
        "V { }": () => ({}),
        "V { Ms }": ([, members]) => Object.fromEntries(members),
        "V [ ]": () => [],
        "V [ Vs ]": second,
        "V string": ([{ text }]) => JSON.parse(text),
        "V number": ([{ text }]) => Number(text),
        "V constant": ([{ text }]) => CONSTANTS[text],
        "Ms M": undefined,
        "Ms Ms , M": longer,
        "Vs V": undefined,
        "Vs Vs , V": longer,
        "M string : V": ([{ text }, , value]) => [JSON.parse(text), value],
      },
    ),
    expressions: parserOf(
      { number: /\d+/, mark: [..."+*()"] },
      {
        "S S + P": ([a, , b]) => a + b,
        "S P": first,
        "P P * F": ([a, , b]) => a * b,
        "P F": first,
        "F ( S )": second,
        "F number": ([{ text }]) => Number(text),
      },
    ),
  };
}

async function peggy() {
  const { generate } = (await import("peggy")).default;
  const json = generate(String.raw`
    V = _ @(O / A / S / N / "true" { return true } / "false" { return false } / "null" { return null }) _
    O = "{" all:M|.., ","| _ "}" { return Object.fromEntries(all) }
    M = _ @S _ ":" @V
    A = "[" @V|.., ","| _ "]"
    S = '"' ([^"\\]+ / "\\" .)* '"' { return JSON.parse(text()) }
    N = "-"? [0-9]+ ("." [0-9]+)? ([eE] [-+]? [0-9]+)? { return Number(text()) }
    _ = [ \t\r\n]*`);
  const expressions = generate(`
    S = all:P|1.., "+"| { return all.reduce((a, b) => a + b) }
    P = all:F|1.., "*"| { return all.reduce((a, b) => a * b) }
    F = " "* @("(" @S ")" / [0-9]+ { return Number(text()) }) " "*`);
  return { json: json.parse, expressions: expressions.parse };
}

async function chevrotain() {
  const { createToken, EmbeddedActionsParser, Lexer } = await import("chevrotain");
  const parserOf = (patterns, define) => {
    const tokens = Object.fromEntries(
      Object.entries(patterns).map(([name, pattern]) => [name, createToken({ name, pattern })]),
    );
    const all = [createToken({ name: "space", pattern: /\s+/, group: Lexer.SKIPPED }), ...Object.values(tokens)];
    const [lexer, parser] = [new Lexer(all), new EmbeddedActionsParser(all)];
    const start = define(parser, tokens, (SEP, rule) => {
      const items = [];
      parser.MANY_SEP({ SEP, DEF: () => items.push(parser.SUBRULE(rule)) });
      return items;
    });
    parser.performSelfAnalysis();
    return (text) => {
      parser.input = lexer.tokenize(text).tokens;
      return start.call(parser);
    };
  };
  const marks = { brace: "{", braceEnd: "}", bracket: "[", bracketEnd: "]", comma: ",", colon: ":" };
  const json = parserOf({ string: STRING, number: NUMBER, constant: /true|false|null/, ...marks }, ($, t, listOf) => {
    const between = (open, read, close) => [$.CONSUME(open), read(), $.CONSUME(close)][1];
    const stringOf = ({ image }) => $.ACTION(() => JSON.parse(image));
    const choices = [
      () => $.SUBRULE($.object),
      () => $.SUBRULE($.array),
      () => stringOf($.CONSUME(t.string)),
      () => Number($.CONSUME(t.number).image),
      () => CONSTANTS[$.CONSUME(t.constant).image],
    ].map((ALT) => ({ ALT }));
    $.RULE("member", () => [stringOf($.CONSUME(t.string)), $.CONSUME(t.colon) && $.SUBRULE($.value)]);
    $.RULE("object", () => {
      const members = between(t.brace, () => listOf(t.comma, $.member), t.braceEnd);
      return $.ACTION(() => Object.fromEntries(members));
    });
    $.RULE("array", () => between(t.bracket, () => listOf(t.comma, $.value), t.bracketEnd));
    return $.RULE("value", () => $.OR(choices));
  });
  const expressions = parserOf({ number: /\d+/, plus: "+", times: "*", open: "(", close: ")" }, ($, t, listOf) => {
    const choices = [
      () => [$.CONSUME(t.open), $.SUBRULE($.sum), $.CONSUME(t.close)][1],
      () => Number($.CONSUME(t.number).image),
    ].map((ALT) => ({ ALT }));
    const folded = (items, fold) => $.ACTION(() => items.reduce(fold));
    $.RULE("factor", () => $.OR(choices));
    $.RULE("product", () => folded(listOf(t.times, $.factor), (a, b) => a * b));
    return $.RULE("sum", () => folded(listOf(t.plus, $.product), (a, b) => a + b));
  });
  return { json, expressions };
}

export const LIBRARIES = { nearley, "earley-fsa": ours, peggy, chevrotain };

/** The function that gives the values of a text: one for JSON, and one a line for expressions. */
export async function readerOf(library, language) {
  const parse = (await LIBRARIES[library]())[language];
  return language === "json" ? parse : (text) => text.split("\n").map((line) => parse(line));
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [library, language, file] = process.argv.slice(2);
  (await readerOf(library, language))(readFileSync(file, "utf8"));
}
