// The grammar that is run on a text's tokens, which differs from the written one where the lexer has a say.

import type { Split } from "../grammar/conventions";
import { Grammar } from "../grammar/grammar";
import { learnedParts } from "../grammar/learned";
import type { RuleTable } from "../grammar/rules";
import { withEmptyMatches } from "./empty-matches";
import { spellOut } from "./spell-out";
import { withTightWords } from "./tight";

function rewritten(grammar: Grammar, steps: readonly ((table: RuleTable) => RuleTable | undefined)[]): Grammar {
  const table = steps.reduce((own, step) => step(own) ?? own, grammar.table);
  return table === grammar.table ? grammar : Grammar.of(table, learnedParts(grammar.attachments));
}

const overTokens = (grammar: Grammar): Grammar => rewritten(grammar, [withEmptyMatches, withTightWords]);
const overCharacters = (grammar: Grammar): Grammar => rewritten(grammar, [spellOut, withEmptyMatches, withTightWords]);

export function lexicalGrammar(grammar: Grammar, split: Split): Grammar {
  return grammar.part(split === "characters" ? overCharacters : overTokens);
}
