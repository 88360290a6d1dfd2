import { LIGHTEST } from "../algebra/semiring";
import { lightestEmpty } from "../grammar/cycles";
import type { RuleTable } from "../grammar/rules";
import { labelsOf, usefulRules } from "../grammar/rules";
import { lazy } from "../support/collections";
import type { Groups } from "../support/groups";
import { Lexicon, rulesByWord } from "../text/lexicon";
import type { StepGrammar } from "./step-grammar";
import { stepGrammarOf } from "./step-grammar";
import { phrasalRules } from "./trie";

/** What is worked out from a grammar for parsers that need no kernel. `Model` adds the rest, which a bundle can then leave out. */
export class PlainModel {
  readonly labels: readonly (string | undefined)[];
  readonly lexicon: Lexicon;
  /** The rules that occur in some tree. */
  readonly rules: () => Int32Array = lazy(() => usefulRules(this.table));
  readonly phrasalRules: () => Groups = lazy(() => phrasalRules(this.table, this.rules()));
  /** For searches. */
  readonly steps: () => StepGrammar = lazy(() =>
    stepGrammarOf(this.table, this.phrasalRules(), "search", lightestEmpty(this.table, this.rules()), LIGHTEST),
  );

  constructor(
    readonly table: RuleTable,
    storedRulesByWord?: Groups,
  ) {
    this.labels = labelsOf(table);
    this.lexicon = new Lexicon(table, storedRulesByWord ?? rulesByWord(table, this.rules()), this.labels);
  }
}
