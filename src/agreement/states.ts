// A grammar's rules with features, as an automaton that is built while it runs. A *state* is all the progress that one row of
// children has made, in any rule. So each row takes one path, and a unification is done once for all spans and sentences.
//
// After a Det[NUM=sg], one state holds `NP -> Det . N` with ?n = sg, and `NP -> Det . Adj N` likewise.

import { childrenOf } from "../algebra/productions";
import type { FeatureRule, Formalism, RuleProgress, Sign } from "../features/formalism";
import type { FeatureSetup } from "../features/notations";
import { FORMALISMS } from "../features/notations";
import type { RuleTable } from "../grammar/rules";
import type { Budget } from "../support/budget";
import { addTo, entryOf, lazy } from "../support/collections";
import { membersOf } from "../support/groups";

/** An alternative of the file. */
export interface Written {
  readonly number: number;
  /** Its bare rule. */
  readonly rule: number;
  readonly children: Int32Array;
  withFeatures(): FeatureRule;
}

/** A symbol with its features. There is one object for each. */
export interface Label {
  readonly symbol: number;
  readonly sign: Sign;
}

interface Member {
  readonly written: Written;
  /** Undefined before the first child, so that a rule which no sentence comes to is never read. */
  readonly progress?: RuleProgress;
}

/** What a row of children makes: a label, by each of these rules. */
export interface Completion {
  readonly label: Label;
  readonly written: Written;
}

export interface State {
  readonly dot: number;
  readonly completions: readonly Completion[];
  /** By the symbol that they wait for. */
  readonly waiting: ReadonlyMap<number, readonly Member[]>;
  /** Null where the child fits no rule. */
  readonly moves: Map<Label, State | null>;
}

const MEMBER_BYTES = 300;
/** A key stands for a graph of about this many bytes a character. */
const BYTES_PER_CHARACTER = 12;
const UNIFICATION_STEPS = 20;

export class FeatureRules {
  readonly formalism: Formalism;
  /** By bare rule. */
  readonly written: readonly (readonly Written[])[];
  /** The start symbol; or if no file wrote that, what it leads to. */
  readonly sentenceCategories: readonly { readonly category: number; readonly weight: number }[];
  private readonly overSentences = new Map<number, RuleProgress>();

  constructor(readonly table: RuleTable) {
    const { notation } = table.conventions.features as FeatureSetup;
    this.formalism = FORMALISMS[notation];
    this.written = Array.from(table.lhs, (_, rule) =>
      Array.from(membersOf(table.alternatives, rule), (number) => ({
        number,
        rule,
        children: childrenOf(table, rule),
        withFeatures: lazy(() => this.formalism.read(table.places.alternativeNames?.[number].features ?? "")),
      })),
    );
    const added = [...table.lhs.keys()].filter(
      (rule) => table.lhs[rule] === table.start && this.written[rule].length === 0,
    );
    const led = added.map((rule) => ({ category: childrenOf(table, rule)[0], weight: table.weight[rule] }));
    this.sentenceCategories = led.length > 0 ? led : [{ category: table.start, weight: 0 }];
  }

  /** It takes a constituent of this category if that may be a whole sentence. */
  overSentence(category: number): RuleProgress {
    const { names, conventions } = this.table;
    const { start } = conventions.features as FeatureSetup;
    const text = this.formalism.ruleOver(start?.name === names[category] ? start.written : names[category]);
    return entryOf(this.overSentences, category, () => this.formalism.read(text).begin(new Set()) as RuleProgress);
  }
}

export class FeatureStates {
  /** About what all that it remembers takes. */
  bytes = 0;
  readonly start: State;
  private readonly labels = new Map<string, Label>();
  private readonly states = new Map<string, State>();
  private readonly beginnings = new Map<Written, RuleProgress | undefined>();

  /** It leaves out the features of `untested`. */
  constructor(
    readonly rules: FeatureRules,
    private readonly untested: ReadonlySet<string>,
  ) {
    this.start = this.stateOf(
      rules.written.flat().map((written) => ({ written })),
      0,
    );
  }

  labelOfWord(word: number): Label {
    return this.labelOf(word, this.rules.formalism.word(this.rules.table.names[word], this.untested));
  }

  begun(written: Written): RuleProgress | undefined {
    return entryOf(this.beginnings, written, () => written.withFeatures().begin(this.untested));
  }

  move(state: State, child: Label, budget: Budget): State | null {
    const waiting = state.waiting.get(child.symbol);
    if (!waiting) return null;
    const known = state.moves.get(child);
    if (known !== undefined) return known;
    const before = this.bytes;
    const members = waiting.flatMap(({ written, progress = this.begun(written) }) => {
      const next = progress?.next(child.sign);
      return next ? { written, progress: next } : [];
    });
    const dot = state.dot + 1;
    const key = `${dot} ${members.map(({ written, progress }) => `${written.number} ${progress.key}`).join("\n")}`;
    const target = members.length === 0 ? null : entryOf(this.states, key, () => this.stateOf(members, dot));
    state.moves.set(child, target);
    this.bytes += 50;
    budget.spend(UNIFICATION_STEPS * waiting.length, this.bytes - before);
    return target;
  }

  private labelOf(symbol: number, sign: Sign): Label {
    return entryOf(this.labels, `${symbol} ${sign.key}`, () => {
      this.bytes += MEMBER_BYTES + BYTES_PER_CHARACTER * sign.key.length;
      return { symbol, sign };
    });
  }

  private stateOf(members: readonly Member[], dot: number): State {
    const waiting = new Map<number, Member[]>();
    const finished: (Completion & { progress: RuleProgress })[] = [];
    for (const member of members) {
      const { written } = member;
      this.bytes += MEMBER_BYTES + BYTES_PER_CHARACTER * (member.progress?.key.length ?? 0);
      if (dot < written.children.length) entryOf(waiting, written.children[dot], () => []).push(member);
      const progress = dot === written.children.length && (member.progress ?? this.begun(written));
      if (progress)
        finished.push({
          written,
          progress,
          label: this.labelOf(this.rules.table.lhs[written.rule], progress.result()),
        });
    }
    const identities = new Set<string>();
    const ways = new Map<Label, number>();
    for (const { label } of finished) addTo(ways, label, 1);
    const isNew = ({ label, progress }: (typeof finished)[number]): boolean => {
      const identity = ways.get(label) !== 1 ? progress.identity() : undefined;
      return identity === undefined || identities.size < identities.add(identity).size;
    };
    return {
      dot,
      waiting,
      completions: finished.filter(isNew).map(({ label, written }) => ({ label, written })),
      moves: new Map(),
    };
  }
}
