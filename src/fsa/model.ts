import type { Automaton } from "../fsa/automaton";
import { buildAutomata, type Compiled, compile, type Purpose } from "../fsa/compile";
import { treeLabels } from "../grammar/conventions";
import { type NumberedRule, type PhrasalRules, phrasalRules, type RuleTable, usefulRules } from "../grammar/rules";
import { entryOf, lazy } from "../support/collections";
import type { Token } from "../tree/token";
import { type LexicalEntry, Lexicon } from "./lexicon";

/** A sentence, and how the grammar reads each of its tokens. */
export interface Input {
  readonly tokens: readonly Token[];
  readonly words: readonly LexicalEntry[];
}

/** All that is worked out from a grammar alone, each part when it is first needed. Parsers of one grammar share it. */
export class Model {
  readonly rules: readonly NumberedRule[];
  readonly labels: readonly (string | undefined)[];
  readonly lexicon: Lexicon;
  /** A thread is handed these, and does not compile again. */
  readonly compilations = new Map<Purpose, Compiled>();
  readonly phrasalRules: () => PhrasalRules = lazy(() => phrasalRules(this.rules, this.table));
  readonly automata: () => Automaton[] = lazy(() => [...buildAutomata(this.phrasalRules(), "search")]);

  constructor(readonly table: RuleTable) {
    this.rules = usefulRules(table);
    this.labels = treeLabels(table.names.slice(0, table.categoryCount), table.conventions);
    this.lexicon = new Lexicon(this.rules, table, this.labels);
  }

  compiled(purpose: Purpose): Compiled {
    return entryOf(this.compilations, purpose, () => compile(this.rules, this.phrasalRules(), this.table, purpose));
  }

  inputOf(tokens: readonly Token[]): Input {
    return { tokens, words: tokens.map((token, position) => this.lexicon.read(token, position)) };
  }
}

const models = new WeakMap<RuleTable, Model>();

export function modelOf(table: RuleTable): Model {
  return entryOf(models, table, () => new Model(table));
}
