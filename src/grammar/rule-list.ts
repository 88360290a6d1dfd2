// Rules as they are written, in columns. A treebank's grammar has a hundred thousand, and an object and fresh strings
// for each would keep the garbage collector busier than the reader.

/** A child of a rule: a category's name, or a word. */
export type RuleSymbol = string | { readonly word: string };

export interface DraftRule {
  readonly lhs: string;
  readonly rhs: readonly RuleSymbol[];
  /** The number as written, if there is one. */
  readonly value?: number;
  readonly file?: string;
  readonly line?: number;
}

export class RuleList {
  /** By symbol. A plain name and a word that are spelled alike are two symbols. */
  readonly names: string[] = [];
  readonly isWord: boolean[] = [];
  /** By rule. */
  readonly parents: number[] = [];
  readonly values: number[] = [];
  readonly files: (string | undefined)[] = [];
  readonly lines: (number | undefined)[] = [];
  /** Rule r owns the children from firstChild[r] up to, but excluding, firstChild[r + 1]. */
  readonly firstChild: number[] = [0];
  readonly children: number[] = [];
  /** Whether any rule came with a number. The others have 1. */
  hasValues = false;
  private readonly plainNames = new Map<string, number>();
  private readonly words = new Map<string, number>();

  constructor(rules: Iterable<DraftRule> = []) {
    for (const rule of rules) this.push(rule);
  }

  get length(): number {
    return this.parents.length;
  }

  push({ lhs, rhs, value, file, line }: DraftRule): void {
    const { plainNames, children } = this;
    this.parents.push(plainNames.get(lhs) ?? this.add(lhs, false));
    for (let at = 0; at < rhs.length; at++) {
      const child = rhs[at];
      if (typeof child === "string") children.push(plainNames.get(child) ?? this.add(child, false));
      else children.push(this.words.get(child.word) ?? this.add(child.word, true));
    }
    this.firstChild.push(children.length);
    this.values.push(value ?? 1);
    this.files.push(file);
    this.lines.push(line);
    if (value !== undefined) this.hasValues = true;
  }

  /** The names that some rule rewrites. */
  rewritten(): Set<string> {
    return new Set(Array.from(new Set(this.parents), (symbol) => this.names[symbol]));
  }

  private add(name: string, isWord: boolean): number {
    (isWord ? this.words : this.plainNames).set(name, this.names.length);
    this.isWord.push(isWord);
    return this.names.push(name) - 1;
  }
}
