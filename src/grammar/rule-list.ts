// Rules as they are written, in columns. A treebank's grammar has a hundred thousand, and an object and fresh strings
// for each would keep the garbage collector busier than the reader.
import type { Problem } from "../support/errors";
import { NumberList } from "../support/number-list";

/** A child of a rule: a category's name, or a word. */
export type RuleSymbol = string | { readonly word: string };

/** How often a named child stands in its alternative: just once, once at most, or perhaps more often. */
export type Multiplicity = "one" | "optional" | "many";

/** What is written of an alternative beside its children and its weight. */
export interface Marks {
  /** What actions know it by. */
  readonly name?: string;
  /** The operator or name whose precedence it has, if not its own operator's. */
  readonly precedence?: RuleSymbol;
  /** If it names children: all those names, and the name of each of this rule's children, or "". */
  readonly fields?: Readonly<Record<string, Multiplicity>>;
  readonly fieldOf?: readonly string[];
  /** In a grammar with features: the rule with those, in the file's notation. */
  readonly features?: string;
}

export interface DraftRule {
  readonly lhs: string;
  readonly rhs: readonly RuleSymbol[];
  /** The number as written, if there is one. */
  readonly value?: number;
  readonly marks?: Marks;
  readonly file?: string;
  readonly line?: number;
  /** Whether it comes from the same written alternative as the rule before it. */
  readonly isContinued?: boolean;
}

/** The columns of a `RuleList`. */
export interface DraftRules {
  /** By symbol. A plain name and a word that are spelled alike are two symbols. */
  readonly names: readonly string[];
  readonly isWord: readonly boolean[];
  /** By rule. */
  readonly parents: Int32Array;
  readonly values: Float64Array;
  readonly alternativeOf: Int32Array;
  /** Rule r owns the children from firstChild[r] up to, but excluding, firstChild[r + 1]. */
  readonly firstChild: Int32Array;
  readonly children: Int32Array;
  readonly places: Places;
}

/** Where each alternative was written. An alternative is a line's rule, or one of the choices that its bars part. */
export interface Places {
  /** Counted from 1; 0 where a program made the rule. */
  readonly line: Int32Array;
  /** An index into `fileNames`. */
  readonly file: Uint8Array;
  /** "" where a text came without a name. */
  readonly fileNames: readonly string[];
  /** Of the few alternatives that have any marks. */
  readonly alternativeNames?: Readonly<Record<number, Marks>>;
}

export function placeOfAlternative({ line, file, fileNames }: Places, alternative: number): Omit<Problem, "message"> {
  return { file: fileNames[file[alternative]] || undefined, line: line[alternative] || undefined };
}

export class RuleList {
  /** Whether any rule came with a number. The others have 1. */
  hasValues = false;
  private readonly names: string[] = [];
  private readonly isWord: boolean[] = [];
  private readonly plainNames = new Map<string, number>();
  private readonly words = new Map<string, number>();
  private readonly parents = new NumberList<Int32Array>(Int32Array);
  private readonly values = new NumberList<Float64Array>(Float64Array);
  private readonly alternativeOf = new NumberList<Int32Array>(Int32Array);
  private readonly firstChild = new NumberList<Int32Array>(Int32Array);
  private readonly children = new NumberList<Int32Array>(Int32Array);
  private readonly lines = new NumberList<Int32Array>(Int32Array);
  private readonly files = new NumberList<Uint8Array>(Uint8Array);
  private readonly fileNames: string[] = [];
  private alternativeNames: Places["alternativeNames"];

  constructor(rules: Iterable<DraftRule> = []) {
    this.firstChild.push(0);
    for (const rule of rules) this.push(rule);
  }

  get length(): number {
    return this.parents.length;
  }

  push({ lhs, rhs, value, marks, file = "", line = 0, isContinued }: DraftRule): void {
    const { plainNames, children, fileNames } = this;
    this.parents.push(plainNames.get(lhs) ?? this.add(lhs, false));
    for (let at = 0; at < rhs.length; at++) {
      const child = rhs[at];
      if (typeof child === "string") children.push(plainNames.get(child) ?? this.add(child, false));
      else children.push(this.words.get(child.word) ?? this.add(child.word, true));
    }
    this.firstChild.push(children.length);
    this.values.push(value ?? 1);
    if (!isContinued) {
      if (fileNames[fileNames.length - 1] !== file) fileNames.push(file);
      this.files.push(fileNames.length - 1);
      this.lines.push(line);
    }
    this.alternativeOf.push(this.lines.length - 1);
    if (marks) this.alternativeNames = Object.assign(this.alternativeNames ?? {}, { [this.lines.length - 1]: marks });
    if (value !== undefined) this.hasValues = true;
  }

  /** The names that some rule rewrites. */
  rewritten(): Set<string> {
    return new Set(Array.from(new Set(this.parents.view()), (symbol) => this.names[symbol]));
  }

  view(): DraftRules {
    return {
      names: this.names,
      isWord: this.isWord,
      parents: this.parents.view(),
      values: this.values.view(),
      alternativeOf: this.alternativeOf.view(),
      firstChild: this.firstChild.view(),
      children: this.children.view(),
      places: {
        line: this.lines.view(),
        file: this.files.view(),
        fileNames: this.fileNames,
        alternativeNames: this.alternativeNames,
      },
    };
  }

  private add(name: string, isWord: boolean): number {
    (isWord ? this.words : this.plainNames).set(name, this.names.length);
    this.isWord.push(isWord);
    return this.names.push(name) - 1;
  }
}
