import type { Grammar } from "../grammar/grammar";
import { wordOfRule } from "../grammar/rules";
import type { Groups } from "../support/groups";
import { groupItems } from "../support/groups";
import { GROUPS_LAYOUT, unpack } from "../support/packing";

/** The name of the attachment that holds the result of `rulesByWord`. */
export const STORED_LEXICON = "lexicon 1";

/** By word: the useful rules `X -> word`. A part of the grammar. */
export function rulesByWord(grammar: Grammar): Groups {
  const stored = grammar.attachments.get(STORED_LEXICON);
  if (stored) return unpack(GROUPS_LAYOUT, stored);
  const { table, usefulRules: rules } = grammar;
  const words = rules.map((rule) => wordOfRule(table, rule));
  return groupItems(rules, words, table.names.length);
}
