// A grammar of the size and shape of a treebank's, and sentences for it, made from a seed.
import { formatTree, generate, leavesOf, readGrammar } from "earley-fsa";

const [PHRASES, TAGS, PHRASAL_RULES, WORDS] = [26, 45, 4000, 6000];

/** Park and Miller's generator. */
function randomFrom(seed) {
  let state = (seed % 2147483646) + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Categories, tags, rules and words all follow Zipf's law. */
function grammarText(seed) {
  const random = randomFrom(seed);
  const zipf = (count) => Math.floor((count + 1) ** random()) - 1;
  const counts = new Map();
  const add = (rule, count) => counts.set(rule, (counts.get(rule) ?? 0) + count);
  const child = () => (random() < 0.42 ? `P${zipf(PHRASES)}` : `T${zipf(TAGS)}`);
  add("ROOT\tP0 P1 T2", 1);
  for (let phrase = 0; phrase < PHRASES; phrase++) add(`P${phrase}\tT${zipf(TAGS)}`, 200);
  for (let rank = 1; rank <= PHRASAL_RULES; rank++) {
    const length = 2 + Math.floor(random() * Math.log10(rank + 1) * 1.3);
    add(`P${zipf(PHRASES)}\t${Array.from({ length }, child).join(" ")}`, Math.ceil(3000 / rank));
  }
  for (let word = 0; word < WORDS; word++) {
    const count = Math.ceil(20000 / (word + 1));
    add(`T${word < TAGS ? word : zipf(TAGS)}\tw${word}`, count);
    while (random() < 0.3) add(`T${zipf(TAGS)}\tw${word}`, Math.ceil(count / 10));
  }
  const totals = new Map();
  const parentOf = (rule) => rule.split("\t")[0];
  for (const [rule, count] of counts) totals.set(parentOf(rule), (totals.get(parentOf(rule)) ?? 0) + count);
  return Array.from(counts, ([rule, count]) => `${count / totals.get(parentOf(rule))}\t${rule}\n`).join("");
}

/** Trees of 8 to 45 words. */
function drawTrees(grammar, seed, count) {
  const trees = [];
  for (const tree of generate(readGrammar(grammar), { seed })) {
    const words = wordsOf(tree);
    if (words.length >= 8 && words.length <= 45 && !words.includes("...")) trees.push(tree);
    if (trees.length === count) break;
  }
  return trees;
}

const wordsOf = (tree) => leavesOf(tree).map(({ word }) => word);

export function seededWorkload(seed) {
  const grammar = grammarText(seed);
  const lines = drawTrees(grammar, seed, 200).map((tree) => `${wordsOf(tree).join(" ")}\n`);
  return { grammar, sentences: lines.join("") };
}

/** The texts of a training set and a test set. Random rules make a dense grammar, so the latter is small. */
export function seededTreebank(seed) {
  const trees = drawTrees(grammarText(seed), seed, 500);
  const sets = [trees.slice(100), trees.slice(0, 100).filter((tree) => wordsOf(tree).length <= 15)];
  return sets.map((set) => set.map((tree) => `${formatTree(tree)}\n`).join(""));
}

/** About the size of the Berkeley parser's English grammar: 1,000 categories, and 1.5 million binary rules. */
export function hugeGrammar(seed) {
  const random = randomFrom(seed);
  const below = (count) => Math.floor(random() * count);
  const lines = ["# weights: count"];
  for (let phrase = 0; phrase < 500; phrase++) {
    lines.push(
      `1\tROOT\tX${phrase}`,
      ...Array.from({ length: 24 }, (_, word) => `${1 + below(50)}\tX${500 + phrase}\tw${word}`),
    );
    const [left, right] = [below(1000), below(1000)];
    for (let pair = 0; pair < 3000; pair++) {
      lines.push(
        `${1 + below(1000)}\tX${phrase}\tX${(left + (pair % 60) * 3) % 1000} X${(right + Math.floor(pair / 60) * 7) % 1000}`,
      );
    }
  }
  return `${lines.join("\n")}\n`;
}

/** About 2 MB of JSON, and 10,000 lines of arithmetic. */
export function seededTexts(seed) {
  const random = randomFrom(seed);
  const below = (count) => Math.floor(random() * count);
  const orders = Array.from({ length: 5000 }, (_, number) => ({
    number,
    customer: `Customer "${below(1e5)}", Zürich`,
    isPaid: random() < 0.5,
    note: null,
    lines: Array.from({ length: 1 + below(4) }, () => ({
      item: `part ${below(999)}`,
      count: below(20),
      price: below(1e5) / 100,
    })),
  }));
  const lines = Array.from({ length: 10_000 }, () => `${below(99)} + ${below(99)} * (${below(99)} + ${below(99)})`);
  return { json: JSON.stringify(orders, null, 2), expressions: lines.join("\n") };
}

/** A Lua program of 3,000 functions. */
export function seededLua(seed) {
  const random = randomFrom(seed);
  const any = (...choices) => choices[Math.floor(random() * choices.length)];
  const name = () => any("count", "index", "self", "items", "result", "key", "options", "width");
  const call = (depth) => `${name()}${any("", `.${name()}`, `:${name()}`)}(${value(depth + 1)}, ${name()})`;
  const value = (depth) =>
    any(
      name,
      () => any("1", "0.25", "nil", "true", '"no such file"', `${name()}.${name()}`, `#${name()}`),
      ...(depth < 3
        ? [
            () => `${value(depth + 1)} ${any("+", "-", "*", "..", "==", "<", "and", "or")} ${value(depth + 1)}`,
            any(
              () => call(depth),
              () => `{ ${name()} = ${value(depth + 1)}, ${value(depth + 1)} }`,
            ),
          ]
        : []),
    )();
  const block = (depth) => [0, 1, 2].map(() => `${"  ".repeat(depth)}${statement(depth)}\n`).join("");
  const statement = (depth) =>
    any(
      () => `local ${name()} = ${value(0)}`,
      () => `${name()}[${name()}] = ${value(0)} -- keep it`,
      () => call(0),
      ...(depth < 3
        ? [() => `${any(`if ${value(1)} then`, `for key, width in ${call(2)} do`)}\n${block(depth + 1)}end`]
        : []),
    )();
  return Array.from({ length: 3000 }, (_, at) => `function step${at}(self, key)\n${block(1)}end\n`).join("");
}

/** A feature grammar in which each verb has a frame and each noun a class, with a meaning; and its sentences, most with many analyses. */
export function seededFeatureWorkload(seed) {
  const random = randomFrom(seed);
  const below = (count) => Math.floor(random() * count);
  const rules = [
    "S[SEM=<?v(?s)>] -> NP[AGR=?a, CASE=nom, SEM=?s] VP[AGR=?a, SEM=?v]",
    "NP[AGR=?a, CASE=?c, SEM=<the(?n)>] -> Det[AGR=?a, CASE=?c] N[AGR=?a, SEM=?n]",
    "NP[AGR=?a, CASE=?c, SEM=<?p(?n)>] -> NP[AGR=?a, CASE=?c, SEM=?n] PP[SEM=?p]",
    "PP[SEM=<?p(?n)>] -> P[CASE=?c, SEM=?p] NP[CASE=?c, SEM=?n]",
    "VP[AGR=?a, SEM=<\\x.?p(?v(x))>] -> VP[AGR=?a, SEM=?v] PP[SEM=?p]",
    "VP[AGR=?a, SEM=<\\x.?v(x,?o)>] -> V[AGR=?a, OBJ=?c, SEM=?v] NP[CASE=?c, SEM=?o]",
  ];
  const cases = ["nom", "acc", "dat", "gen"];
  const agreement = (kind) => `AGR=[NUM=${kind % 2}, CLASS=${kind >> 1}]`;
  for (let kind = 0; kind < 20; kind++) {
    for (const own of cases) {
      rules.push(`Det[${agreement(kind)}, CASE=${own}] -> 'd${kind}${own}' | 'any'`);
      rules.push(`V[${agreement(kind)}, OBJ=${own}, SEM=<verb${kind}>] -> 'v${kind}${own}'`);
    }
    for (let noun = 0; noun < 20; noun++) rules.push(`N[${agreement(kind)}, SEM=<noun${noun}>] -> 'n${kind}x${noun}'`);
  }
  for (const own of cases) rules.push(`P[CASE=${own}, SEM=<${own}>] -> 'p${own}'`);
  const phrase = (own, kind = below(20)) => `${random() < 0.3 ? "any" : `d${kind}${own}`} n${kind}x${below(20)}`;
  const sentences = Array.from({ length: 100 }, () => {
    const [kind, object, ...others] = [below(20), ...Array.from({ length: 1 + below(10) }, () => cases[below(4)])];
    return [
      phrase("nom", kind),
      `v${kind}${object}`,
      phrase(object),
      ...others.map((own) => `p${own} ${phrase(own)}`),
    ].join(" ");
  });
  return { grammar: rules.join("\n"), sentences };
}
