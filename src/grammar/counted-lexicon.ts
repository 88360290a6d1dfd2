// A learned grammar's lexicon, as it is stored. It can have a million rules `X -> word`, which are most of a model if each is
// written out. Here each is a category, and one byte for its count.

import { wordOfRule } from "../algebra/productions";
import type { Groups } from "../support/groups";
import { groupItems, indicesWhere, NONE, pick, pickDoubles } from "../support/groups";
import { pack, unpack } from "../support/packing";
import type { RuleTable } from "./rules";

/** The name of the attachment. The rules that it stands for are a table's last, in the order of their words. */
export const COUNTED_LEXICON = "counted lexicon";

/** A count of *level* n is 2^(-n / LEVELS_PER_BIT). No estimate from a treebank is nearly as exact. */
const LEVELS_PER_BIT = 4;
const LOWEST_LEVEL = 255;

/** Stored files rely on this: to change it, raise the version in ./compiled-file.ts. */
const LAYOUT = {
  /** By category: the sum of its rules' counts. */
  totals: "doubles",
  /** By symbol: the number of its entries. */
  sizes: "integers",
  /** By entry. */
  categories: "integers",
  levels: "bytes",
} as const;

const levelOf = (weight: number): number => Math.min(LOWEST_LEVEL, Math.round(weight * LEVELS_PER_BIT));
const COUNTS = Float64Array.from({ length: LOWEST_LEVEL + 1 }, (_, level) => 2 ** (-level / LEVELS_PER_BIT));

/** No file wrote these rules, so they have no alternatives. */
function unwritten(ruleCount: number): Groups {
  return { first: new Int32Array(ruleCount + 1), members: new Int32Array(0) };
}

/** Rounds every probability to a level, and parts the lexicon from the other rules. */
export function countLexicon(table: RuleTable): { rest: RuleTable; lexicon: Uint8Array } {
  const { lhs, firstChild, children } = table;
  const levels = Array.from(table.weight, levelOf);
  const totals = new Float64Array(table.categoryCount);
  for (const [rule, level] of levels.entries()) totals[lhs[rule]] += COUNTS[level];
  const words = lhs.map((_, rule) => wordOfRule(table, rule));
  const { first, members } = groupItems(Int32Array.from(lhs.keys()), words, table.names.length);
  const lexicon = pack(LAYOUT, {
    totals,
    sizes: first.slice(1).map((end, word) => end - first[word]),
    categories: pick(lhs, members),
    levels: new Uint8Array(pick(levels, members)),
  });
  const kept = indicesWhere(lhs.length, (rule) => words[rule] === NONE);
  const sides = Array.from(kept, (rule) => [...children.subarray(firstChild[rule], firstChild[rule + 1])]);
  const probability = pickDoubles(
    Float64Array.from(levels, (level, rule) => COUNTS[level] / totals[lhs[rule]]),
    kept,
  );
  let end = 0;
  const rest = {
    ...table,
    lhs: pick(lhs, kept),
    firstChild: Int32Array.from([[], ...sides], ({ length }) => (end += length)),
    children: Int32Array.from(sides.flat()),
    probability,
    weight: probability.map((own) => -Math.log2(own)),
    alternatives: unwritten(kept.length),
  };
  return { rest, lexicon };
}

/** By word: its rules in a table that ends in this lexicon. */
export function countedRules(table: RuleTable, lexicon: Uint8Array): Groups {
  const { sizes, levels } = unpack(LAYOUT, lexicon);
  const first = new Int32Array(sizes.length + 1);
  for (let word = 0; word < sizes.length; word++) first[word + 1] = first[word] + sizes[word];
  const members = new Int32Array(levels.length);
  for (let entry = 0, rule = table.lhs.length - levels.length; entry < members.length; entry++) members[entry] = rule++;
  return { first, members };
}

export function withLexicon(rest: RuleTable, lexicon: Uint8Array): RuleTable {
  const { totals, sizes, categories, levels } = unpack(LAYOUT, lexicon);
  const longer = <Column extends Int32Array | Float64Array>(column: Column): Column => {
    const own = new (column.constructor as new (length: number) => Column)(column.length + levels.length);
    own.set(column);
    return own;
  };
  const [lhs, firstChild, children] = [rest.lhs, rest.firstChild, rest.children].map(longer);
  const [probability, weight] = [rest.probability, rest.weight].map(longer);
  const totalBits = totals.map(Math.log2);
  const firstRule = rest.lhs.length;
  const firstWord = rest.children.length;
  lhs.set(categories, firstRule);
  // V8 compiles a small function that is called often sooner than a loop that is already running.
  const addRules = (word: number, first: number, end: number): void => {
    for (let entry = first; entry < end; entry++) {
      const rule = firstRule + entry;
      children[firstWord + entry] = word;
      firstChild[rule + 1] = firstWord + entry + 1;
      probability[rule] = COUNTS[levels[entry]] / totals[categories[entry]];
      weight[rule] = levels[entry] / LEVELS_PER_BIT + totalBits[categories[entry]];
    }
  };
  for (let word = 0, entry = 0; word < sizes.length; entry += sizes[word++]) addRules(word, entry, entry + sizes[word]);
  return { ...rest, lhs, firstChild, children, probability, weight, alternatives: unwritten(lhs.length) };
}

export function withoutLexicon(table: RuleTable, lexicon: Uint8Array): RuleTable {
  const count = table.lhs.length - unpack(LAYOUT, lexicon).levels.length;
  return {
    ...table,
    lhs: table.lhs.subarray(0, count),
    firstChild: table.firstChild.subarray(0, count + 1),
    children: table.children.subarray(0, table.firstChild[count]),
    probability: table.probability.subarray(0, count),
    weight: table.weight.subarray(0, count),
    alternatives: unwritten(count),
  };
}
