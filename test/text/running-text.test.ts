import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { annotate, induce, Parser, readGrammar, readTrees, splitSentences } from "../../src/index";
import { SentenceFinder } from "../../src/text/sentences";
import { earley, jsonLines, scratchFile } from "../helpers/programs";

const GRAMMAR = `# weights: probability
1 ROOT NP VP
0.5 NP N
0.5 NP D N
0.6 VP V
0.4 VP V NP
1 D the
0.8 N dogs
0.2 N fish
0.5 V fish
0.5 V see`;

describe("sentences", () => {
  test.each([
    "Mr. Ng met Prof. A. B. Cole in St. Louis.|They paid $3.50 on Feb. 2.",
    "She joined the U.S. Navy.|He lives in the U.K.|It rains there.",
    '"Why not?" he asked.|"Stop!" Ann said.|"Go."|We went.',
    "It was odd (see Fig. 3).|(Nobody cared.)|Wait... what?|Fine.[12]|Next",
    "1. Mix flour, sugar, etc. and eggs.|2. Bake at 9 a.m. on Monday.",
    "i liked the movie.|the end was bad",
  ])("%s", (marked) => {
    expect(splitSentences(marked.replaceAll("|", " ")).map(({ text }) => text)).toEqual(marked.split("|"));
  });

  test("go on across a line end, but not across an empty line", () => {
    expect(splitSentences(" A\r\ntitle\r\n \r\nOne. Two")).toEqual([
      { text: "A\r\ntitle", offset: 1, line: 1 },
      { text: "One.", offset: 14, line: 4 },
      { text: "Two", offset: 19, line: 4 },
    ]);
  });

  test("lose no text, and do not depend on how the text arrives", () => {
    const piece = fc.constantFrom(
      " ",
      " ",
      "\n",
      "\r",
      ".",
      "?",
      '"',
      "Dr",
      "U.S",
      "The",
      "said",
      "5",
      "。",
      "[1]",
      "long ".repeat(150),
    );
    const property = fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      const [text, finder] = [pieces.join(""), new SentenceFinder()];
      const whole = splitSentences(text);
      expect([...pieces.flatMap((own) => finder.push(own, false)), ...finder.push("", true)]).toEqual(whole);
      expect(
        whole
          .map((own) => text.substr(own.offset, own.text.length))
          .join("")
          .replace(/\s/g, ""),
      ).toBe(text.replace(/\s/g, ""));
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  test("have tokens whose offsets count the input as it was written", () => {
    const text = "😀 cafe\u0301\r\nfish.\r\n\r\nthe dogs fish";
    const answers = jsonLines(earley(["count", scratchFile("g.gr", GRAMMAR), "--split", "text", "--json"], text).out);
    const cut = answers.map(({ tokens }) => tokens.map(({ offset, endOffset }) => text.slice(offset, endOffset)));
    expect(cut).toEqual([
      ["😀", "cafe\u0301", "fish", "."],
      ["the", "dogs", "fish"],
    ]);
    expect(answers.map(({ line, count }) => [line, count])).toEqual([
      [1, "0"],
      [4, "1"],
    ]);
  });

  test("past a limit are answered in parts", () => {
    const grammar = scratchFile("g.pcfg", "S -> S S | 'a'");
    const { out, err, status } = earley(["parse", grammar, "--split", "text", "--max-work", 0.2], "a ".repeat(300));
    expect([out.match(/ a\)/g).length, status]).toEqual([300, 0]);
    expect(err).toContain("answered in parts");
  });
});

describe("measures", () => {
  const parser = new Parser(readGrammar(GRAMMAR));

  test("the syntactic part is the divergence of the tag's distribution, and nodes are counted", () => {
    const [dogs, see, fish] = annotate(parser, ["dogs", "see", "fish"]);
    // N has 1/2 at the start, V is certain after it, and an N follows V with 0.4 x 0.5.
    expect([dogs, see, fish].map(({ syntactic }) => syntactic)).toEqual(
      [1, 0, Math.log2(5)].map((bits) => expect.closeTo(bits, 9)),
    );
    expect(dogs.lexical).toBeCloseTo(-Math.log2(0.8), 9);
    expect([dogs, see, fish].map(({ opened, closed, depth }) => [opened, closed, depth])).toEqual([
      [2, 1, 2],
      [1, 0, 2],
      [1, 3, 3],
    ]);
  });

  test("a tag's probability counts its categories that lack the word", () => {
    const split = readGrammar(
      "# weights: probability\n.25 ROOT A^1\n.25 ROOT A^2\n.5 ROOT B\n1 A^1 x\n1 A^2 y\n.5 B x\n.5 B z",
      { debinarize: true },
    );
    // Before x, A and B have a half each; and so they have after it.
    expect(new Parser(split).surprisal("x", { syntactic: true })[0]).toMatchObject({
      surprisal: 1,
      syntactic: expect.closeTo(0, 9),
    });
  });

  test("a word's depth is that of its letters, and its counts are of all its tokens", () => {
    const quoting = new Parser(readGrammar(`S -> '"' A\nA -> B '!'\nB -> 'go'`), { split: "text" });
    expect(annotate(quoting, ['"go!'])).toMatchObject([{ depth: 2, opened: 2, closed: 2 }]);
  });

  test("spelling is not charged for what the class says already", () => {
    const rules = "1 ROOT ab\n1 ROOT cd\n1 ROOT 12\n1 ROOT UNK\n";
    const [general, narrow] = [rules, `${rules}1 ROOT UNK-NUM`].map((own) => {
      const grammar = readGrammar(`# earley-fsa grammar 1\n# unknown-words: induced\n${own}`);
      return new Parser(grammar).surprisal("34")[0].spelling;
    });
    // With one more for the new word, 2 of 4 words are numbers.
    expect(general - narrow).toBeCloseTo(1, 9);
  });

  test("spelling is added to an unknown word's class, and costs less for a word like the known ones", () => {
    const trees = readTrees("walking talking stalking balking".replace(/\w+/g, "(S (V $&))"));
    const induced = new Parser(induce(trees));
    const [likely, odd, known] = ["salking", "xqzjing", "walking"].map((word) => induced.surprisal(word)[0]);
    expect(likely.surprisal).toBeCloseTo(induced.surprisal(likely.terminal)[0].surprisal + likely.spelling, 9);
    expect(odd.spelling).toBeGreaterThan(likely.spelling + 20);
    expect(known.spelling).toBeUndefined();
  });
});

describe("earley annotate", () => {
  const annotated = (table, ...flags) =>
    earley(["annotate", scratchFile("g.gr", GRAMMAR), "--word", "w", ...flags], table);
  const withoutAdded = (text, separator) =>
    text.replace(new RegExp(`(${separator}[^${separator}\\s]+){8}(?=\\r|\\n)`, "g"), "");

  test.each([
    ["quoted CSV", '\ufeff"w",note\r\ndogs,"a, ""b""\nc"\r\n\r\nsee,\r\n', ","],
    ["semicolons", "sep=;\nrt;w\n1,5;dogs\n2;see\n", ";"],
    ["TSV with bare quotes", 'note\tw\n"Go\tdogs\nhome"\tsee\n', "\t"],
  ])("keeps %s", (_, table, separator) => {
    const { out, err } = annotated(table);
    expect([withoutAdded(out, separator).replace(/^\ufeff?/, table.startsWith("\ufeff") ? "\ufeff" : ""), err]).toEqual(
      [table, ""],
    );
    expect(out).toMatch(separator === ";" ? /dogs;1;1,32/ : /1.1\.32\d+.1.0\.32/);
  });

  test("takes an item's rows together, wherever they stand", () => {
    const rows = annotated("w,i\ndogs,1\nfish,2\nsee,1\n,2\n", "--item", "i")
      .out.split("\n")
      .map((row) => row.split(",")[3]);
    expect(rows.slice(1, 5).map((cell) => Number(cell).toFixed(2))).toEqual(["1.32", "3.32", "1.00", "NaN"]);
  });

  test("finds the header under a title, in any letter case", () => {
    expect(annotated("A study\n\nRT;W\n1;dogs\n").out).toMatch(/^A study\n\nRT;W;sentence;.*\n1;dogs;1;1\.32/);
  });

  test("names a missing column, a faulty row and a name that is taken", () => {
    expect(annotated("word,rt\ndogs,1\n")).toMatchObject({
      status: 1,
      err: expect.stringContaining('no column "w", only "word", "rt"'),
    });
    expect(annotated("w,rt\ndogs,,1\n").err).toMatch(/^<stdin>:2: this row has 3 cells/);
    expect(annotated("w,depth\ndogs,1\n").out).toMatch(/,depth_2\n/);
  });
});

describe("text as people write it", () => {
  test.each([
    ["See Fig. 3 and Tab. 2.", " It helps."],
    ["The drug works.12", " It is cheap.3,4", " It is safe.¹", " We use it."],
    ["the dog ran.", " the cat met mr. lee.", " did it?", " no.", " we left."],
    ["We left.", " then it rained."],
    ["Steps:", "\n1. Open the door", "\n2. Sit down", "\n3) Rest", "\nThat is all."],
    ["Steps:", " 1. Open the door", " 2. Sit down"],
    ["Bring these", "\n• apples", "\n• a big pear"],
    ["Early Life", "\nKim was born in Leeds.", "\nResults", "\nWe found none."],
    ["What we found in the end", "\nMost people slept."],
    [
      "Last week we went to see our good friend\nKim in the big old house on Baker\nStreet, as told on page\n12.",
      " It rained.",
    ],
    ["We saw the \u200bdog.\u200b", " It ran."],
  ])("is cut at %j", (...parts) => {
    const text = parts.join("");
    expect(splitSentences(text).map((own) => own.text)).toEqual(parts.map((part) => part.trim()));
    const finder = new SentenceFinder();
    expect([...text].flatMap((piece) => finder.push(piece, false)).concat(finder.push("", true))).toEqual(
      splitSentences(text),
    );
  });

  const parser = new Parser(readGrammar("S -> 'well' 'known' 'international' '-' 'U.S' 'U.S.' \"n't\" '-LSB-'"), {
    split: "text",
  });

  test.each([
    ["I don´t, it`s so", "I|do|n´t|,|it|`s|so"],
    ["a\u200b \u200bb\xadc \ufeff", "a|bc"],
    ["cafe\u0301-style", "café|-|style"],
    ["ok 👍🏽👨‍👩‍👧🇳🇴🇸🇪❤️", "ok|👍🏽|👨‍👩‍👧|🇳🇴|🇸🇪|❤️"],
    ["inter-\nnational and well-\r\n known", "international|and|well|-|known"],
    ["See Fig. 3 of the U.S.", "See|Fig.|3|of|the|U.S.|."],
    ["It works.12", "It|works|.|12"],
    ["pre-\nand post-war", "pre|-|and|post|-|war"],
    ["(www.a.org/b) www.a.org/b_(c).", "(|www.a.org/b|)|www.a.org/b_(c)|."],
    ["The end \x1a", "The|end"],
  ])("%j has the words %j, at their places in it", (text, words) => {
    const tokens = parser.tokenize(text);
    expect(tokens.map(({ word }) => word).join("|")).toBe(words);
    const bare = (own) =>
      own
        .normalize()
        .replace(/\xad|-\s+(?=n)/, "")
        .trim();
    expect(tokens.map(({ offset, endOffset }) => bare(text.slice(offset, endOffset))).join("|")).toBe(words);
  });

  test("the Treebank's spellings are terminals", () => {
    expect(parser.tokenize("[ don´t").map(({ terminal }) => terminal)).toEqual(["-LSB-", undefined, "n't"]);
  });
});
