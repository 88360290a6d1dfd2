import { wordOfRule } from "../algebra/productions";
import { COUNTED_LEXICON, countedRules } from "../grammar/counted-lexicon";
import type { Grammar } from "../grammar/grammar";
import type { Groups } from "../support/groups";
import { groupItems } from "../support/groups";
import { GROUPS_LAYOUT, pack, unpack } from "../support/packing";

/** The name of the attachment that holds the result of `rulesByWord`. */
const STORED_LEXICON = "lexicon 1";

/** By word: the useful rules `X -> word`. A part of the grammar. */
export function rulesByWord(grammar: Grammar): Groups {
  const stored = grammar.attachments.get(STORED_LEXICON);
  if (stored) return unpack(GROUPS_LAYOUT, stored);
  const counted = grammar.attachments.get(COUNTED_LEXICON);
  if (counted) return countedRules(grammar.table, counted);
  const { table, usefulRules: rules } = grammar;
  const words = rules.map((rule) => wordOfRule(table, rule));
  return groupItems(rules, words, table.names.length);
}

/** The attachment from which `rulesByWord` can be had at once. */
export function lexiconAttachment(grammar: Grammar): readonly [name: string, bytes: Uint8Array] {
  const counted = grammar.attachments.get(COUNTED_LEXICON);
  return counted ? [COUNTED_LEXICON, counted] : [STORED_LEXICON, pack(GROUPS_LAYOUT, grammar.part(rulesByWord))];
}
