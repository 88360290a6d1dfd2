import { type Problem, refuse } from "../support/errors";
import type { Attachments } from "./compiled-file";
import { spanModelIn } from "./learned";
import type { RuleSymbol } from "./rule-list";
import type { RuleTable } from "./rules";
import { ruleAt } from "./rules";

/** One rule of a grammar. */
export interface Rule {
  readonly lhs: string;
  /** A category is its name, and a word is `{ word }`. */
  readonly rhs: readonly RuleSymbol[];
  readonly probability: number;
  /** -log2 of the probability. */
  readonly weight: number;
}

/** A weighted context-free grammar, which never changes. `readGrammar`, `induce`, `learn` and `train` make one. */
export class Grammar {
  /** @internal */
  readonly table: RuleTable;

  /** @internal What a compiled file held beside the rules, by name. */
  readonly attachments: Attachments;

  private constructor(table: RuleTable, attachments: Attachments) {
    this.table = table;
    this.attachments = attachments;
  }

  /** @internal */
  static of(table: RuleTable, attachments: Attachments = new Map()): Grammar {
    return new Grammar(table, attachments);
  }

  /** The category of a whole sentence. */
  get start(): string {
    return this.table.names[this.table.start];
  }

  /** The names of all categories. */
  get categories(): string[] {
    return this.table.names.slice(0, this.table.categoryCount);
  }

  /** All words. A regular expression is listed as `/.../`. */
  get words(): string[] {
    return this.table.names.slice(this.table.categoryCount);
  }

  /** All rules, in the order of the file. */
  get rules(): Rule[] {
    const { table } = this;
    const { names, categoryCount } = table;
    return Array.from(table.probability, (probability, id) => {
      const { lhs, rhs, weight } = ruleAt(table, id);
      const children = rhs.map((symbol) => (symbol < categoryCount ? names[symbol] : { word: names[symbol] }));
      return { lhs: names[lhs], rhs: children, probability, weight };
    });
  }

  /** The number of rules, without making an object of each. */
  get ruleCount(): number {
    return this.table.lhs.length;
  }

  /** Whether it holds a span model too, as `learn` makes it. Only `compileGrammar` stores that. */
  get isLearned(): boolean {
    return spanModelIn(this.attachments) !== undefined;
  }

  /** What the reader guessed or found doubtful, such as how it took the numbers. */
  get notes(): readonly Problem[] {
    return this.table.notes;
  }
}

/** @internal */
export function tableOf(grammar: Grammar): RuleTable {
  return grammar?.table ?? refuse("expected a grammar, as readGrammar returns it");
}
