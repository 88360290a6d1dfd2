// A whole JSON parser, from a grammar and actions. It runs in a browser too.
import { formatFailure, Language } from "earley-fsa";

const json = new Language(String.raw`
%ignore /[ \t\r\n]+/
Value  -> Object | Array | String | Number | 'true' @true | 'false' @false | 'null' @null
Object -> '{' (Member (',' Member)*)? '}'
Member -> String ':' Value
Array  -> '[' (Value (',' Value)*)? ']'
String -> /"[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\0-\x1f]*)*"/
Number -> /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/
`);

/** Of `[ a , b ]`, without the brackets and commas. */
const itemsOf = (children) => children.slice(1, -1).filter((_, at) => at % 2 === 0);

const actions = {
  Object: (children) => Object.fromEntries(itemsOf(children)),
  Member: ([key, , value]) => [key, value],
  Array: itemsOf,
  String: ([{ word }]) => JSON.parse(word),
  Number: ([{ word }]) => Number(word),
  true: () => true,
  false: () => false,
  null: () => null,
};

export function parseJson(text) {
  const { value, failure } = json.evaluate(text, actions);
  if (failure) throw new SyntaxError(formatFailure(failure, text));
  return value;
}
