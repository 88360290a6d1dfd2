// A treebank from a seed, in which the right tree depends on context that plain rules do not see.
import { generate, readGrammar } from "../../src/index";
import { take } from "./random";

const many = (tag, stem, ending, count) =>
  Array.from(
    { length: count },
    (_, at) => `${1 / (at + 1)} ${tag} ${stem}${at.toString(5).replace(/\d/g, (digit) => "aeiou"[digit])}${ending}`,
  );

/** Only a subject's noun takes a prepositional phrase; after an object, it belongs to the verb. */
const SOURCE = [
  "# weights: count",
  "1 ROOT S",
  "1 S NP^subject VP",
  "2 NP^subject DT NN",
  "5 NP^subject NP^plain PP^noun",
  "3 NP^plain DT NN",
  "1 NP^plain DT JJ NN",
  "3 VP VBD NP^plain",
  "2 VP VBD NP^plain PP^verb",
  "1 VP VBD",
  "1 PP^noun IN NP^subject",
  "1 PP^verb IN NP^plain",
  "1 DT the",
  "1 IN near",
  ...many("NN", "b", "tion", 150),
  ...many("JJ", "f", "ous", 80),
  ...many("VBD", "m", "ked", 100),
].join("\n");

export function madeUpTreebank(seed, count) {
  return take(generate(readGrammar(SOURCE, { debinarize: true }), { seed, maxExpansions: 1e4 }), count);
}
