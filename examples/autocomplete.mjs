// node examples/autocomplete.mjs the saw star
import { readFileSync } from "node:fs";
import { Parser, readGrammar } from "earley-fsa";

const grammar = readGrammar(readFileSync(new URL("telescope.gr", import.meta.url)));
let prefix = new Parser(grammar).begin();

for (const word of process.argv.slice(2)) {
  const longer = prefix.feed(word);
  // A rejected word changes nothing, so the next one is tried in its place.
  if (longer) prefix = longer;
  const choices = prefix.next({ top: 3 }).words.map((next) => `${next.word} ${next.probability.toFixed(2)}`);
  console.log(
    `${word}${longer ? "" : " (rejected)"}: ${[...choices, ...(prefix.isComplete ? ["or stop"] : [])].join(", ")}`,
  );
}
