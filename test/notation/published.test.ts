import fc from "fast-check";
import { expect, test } from "vitest";
import { formatTree, InputError, Parser, readGrammar } from "../../src/index";

const ABNF = `   date     = day "-" Month [ "-" 4DIGIT ]   ; a comment
   day      = 1*2digit

Author                      Standards Track                     [Page 7]
\f
RFC 9999                       Dates                        January 2030

   month    = "Jan" / %s"Feb"
   month    =/ %x41-43
                0<nothing> %d46.46`;
const GBNF = String.raw`word ::= [^\x00-\x20"]{2,3} # a comment
root ::= word (
  "\n" word
)* | "\u00e9" .`;
const W3C = `/* Lists */
[1] List ::= Item (',' #x20? Item)*   [ WFC: Unique ]
[2] Item ::= (Char - [,#x20])+
[3] Char ::= [#x20-#x7E]`;
const ISO = `(* Signed numbers *)
signed number = [ "-" ], { digit }-, 2 * '!' ;
digit = any digit - "9" ;
any digit = "0" | "1" | "9" ;`;

test.each([
  ["g.abnf", ABNF, ["1-jAN", "12-Feb-2030", "3-B.."], ["123-Jan", "1-feb", "1-Jan-20"]],
  ["g.gbnf", GBNF, ["ab\ncde", "é😀"], ["a", "abcd", 'a"']],
  ["w3c.ebnf", W3C, ["a,b", "ab, c"], ["a b", "a,"]],
  ["iso.ebnf", ISO, ["-10!!", "0!!"], ["!!", "9!!", "1!"]],
  ["long.abnf", 'body = *(*998("a" / "b" / "c") ".") *998"a"', ["abc.a", "a".repeat(998)], ["ab", "a".repeat(999)]],
  ["core.abnf", 'top = 1*DIGIT\nDIGIT =/ "x"', ["1x"], ["y"]],
  ["class.gbnf", String.raw`root ::= [\]\x41]{2000}`, ["]A".repeat(1000)], ["]A"]],
  ["bits.ebnf", "bits ::= [01]+", ["0110"], ["2"]],
  ["nested.ebnf", '(* a (* b *) c *) a = (/ "x" /), (: "y" :);', ["xyy", "y"], ["xx"]],
  ["postfix.ebnf", 'n = d+, "!"?;\nd = "0" ... "9";', ["12!", "7"], ["!"]],
  ["wirth.ebnf", 'sum = one { "+" one } .\none = "1" .', ["1+1"], ["1+"]],
])("%s is told by its name or content, and splits into characters", (file, text, good, bad) => {
  for (const content of [text, `\ufeff${text.replaceAll("\n", "\r\n")}`]) {
    const parser = new Parser(readGrammar(content, { file }));
    expect([...good, ...bad].filter((input) => parser.parse(input).tree)).toEqual(good);
  }
});

test("a word of the W3C's notation stays whole where words are split otherwise", () => {
  const parser = new Parser(readGrammar('S ::= "the" [a-z]', { file: "g.ebnf" }), { split: "spaces" });
  expect(formatTree(parser.parse("the x").tree)).toBe("(S the x)");
});

test.each([
  ["abnf", "a = b\nb = <any text>", '2:5: "<any text>" is a description in prose'],
  ["abnf", 'a = "x"\na = "y"', "=/"],
  ["gbnf", String.raw`root ::= [\d]`, "escape"],
  ["abnf", "a = %x110000", "no character with the number"],
  ["gbnf", "root ::= <think> [a]", "tokens"],
  ["w3c", "A ::= [a-z]+ - 'if'", "not context-free"],
  ["w3c", "A ::= A - 'x'", "not context-free"],
  ["w3c", "A ::= [z-a]", "runs backwards"],
  ["iso", "a = ? any letter ? ;", "special sequence"],
  ["iso", `a = ${"(".repeat(5000)}`, "nested at most"],
])("%s refuses %j", (format, text, message) => {
  expect(() => readGrammar(text, { format })).toThrow(message);
});

test.each([
  ["abnf", ABNF],
  ["gbnf", GBNF],
  ["w3c", W3C],
  ["iso", ISO],
  ["ebnf", "%ignore / / 'x'\n%left '+' P\nE -> E ('+' | \\n) E @a | ('n'{1,2} [0.5] | '-' E [0.5]) | '-' E %prec P"],
])("a damaged grammar in %s is read or refused, and nothing else", (format, text) => {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom("", ...`()[]{}"'|/-*=%#\\\n09x<?,;@^`));
  let refused = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const damaged = edits.reduce((own, [at, length, added]) => own.slice(0, at) + added + own.slice(at + length), text);
    try {
      new Parser(readGrammar(damaged, { format })).parse("1-a,n");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  expect([refused > 50, refused < 390]).toEqual([true, true]);
});
