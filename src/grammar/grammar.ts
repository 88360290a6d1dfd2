import { entryOf } from "../support/collections";
import { option, type Problem, refuse } from "../support/errors";
import { unpackJson } from "../support/packing";
import type { Attachments } from "./compiled-file";
import type { Split } from "./conventions";
import { learnedIn } from "./learned";
import type { RuleSymbol } from "./rule-list";
import type { RuleTable } from "./rules";
import { ruleAt, usefulRules } from "./rules";

/** One rule of a grammar. */
export interface Rule {
  readonly lhs: string;
  /** A category is its name, and a word is `{ word }`. */
  readonly rhs: readonly RuleSymbol[];
  readonly probability: number;
  /** -log2 of the probability. */
  readonly weight: number;
}

const usefulRulesOf = ({ table }: Grammar): Int32Array => usefulRules(table);

/** A weighted context-free grammar, which never changes. `readGrammar`, `induce`, `learn` and `train` make one. */
export class Grammar {
  /** @internal */
  readonly table: RuleTable;

  /** @internal What a compiled file held beside the rules, by name. */
  readonly attachments: Attachments;

  /** The format of the text that it was read from, if it was. */
  readonly format?: string;

  readonly #parts = new Map<unknown, unknown>();

  private constructor(table: RuleTable, attachments: Attachments, format: string | undefined) {
    this.table = table;
    this.attachments = attachments;
    this.format = format;
  }

  /** @internal */
  static of(table: RuleTable, attachments: Attachments = new Map(), format?: string): Grammar {
    return new Grammar(table, attachments, format);
  }

  /** @internal What `make` works out from the grammar alone. It is made once, and all parsers of the grammar share it. */
  part<Part>(make: (grammar: Grammar) => Part): Part {
    return entryOf(this.#parts, make, () => make(this)) as Part;
  }

  /** @internal The rules that occur in some tree. */
  get usefulRules(): Int32Array {
    return this.part(usefulRulesOf);
  }

  /** How its texts are cut into tokens, unless a parser is told otherwise. */
  get split(): Split {
    const { split, patterns, labels } = this.table.conventions;
    return split ?? (patterns.length > 0 || labels === "ranked" ? "contextual" : "spaces");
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
    return learnedIn(this.attachments, "span model") !== undefined;
  }

  /** Whether its categories have features, so that only the trees count in which those agree. */
  get hasFeatures(): boolean {
    return this.table.conventions.features !== undefined;
  }

  /** Whether it has learned to read dependencies off its trees. */
  get hasDependencies(): boolean {
    return learnedIn(this.attachments, "dependency model") !== undefined;
  }

  /** The credit and licence that a learned model carries, if any. */
  get notice(): string | undefined {
    const bytes = learnedIn(this.attachments, "notice");
    return bytes && unpackJson<string>(bytes);
  }

  /** What the reader found doubtful, such as a rule that stands twice. */
  get notes(): readonly Problem[] {
    return this.table.notes;
  }
}

/** @internal */
export function tableOf(grammar: Grammar): RuleTable {
  return grammar?.table ?? refuse("expected a grammar, as readGrammar returns it");
}

/** @internal For what would give a wrong answer if it passed over features. */
export function refuseFeatures(grammar: Grammar, what: string): void {
  if (tableOf(grammar).conventions.features)
    refuse(
      `${what} cannot honour this grammar's features; ${option("ignoreFeatures")} uses its bare rules`,
      grammar.table,
    );
}
