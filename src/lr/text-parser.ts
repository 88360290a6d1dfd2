// Reads one text under any grammar, up to its first error or mending them all, and notes its tokens on the way.

import type { Grammar } from "../grammar/grammar";
import { PATTERN } from "../grammar/symbols";
import type { Budget } from "../support/budget";
import { entryOf } from "../support/collections";
import { quote } from "../support/errors";
import { NONE } from "../support/groups";
import { NumberList } from "../support/number-list";
import type { Failure } from "../text/failure";
import { failureAt } from "../text/failure";
import type { Lexeme, TokenSource } from "../text/lexer";
import { vocabularyOf } from "../text/vocabulary";
import { placeAfter } from "../tree/place";
import type { Token } from "../tree/token";
import { baseOf, GraphStack, type Vertex } from "./graph-stack";
import { keptTable, LrTable } from "./lr-table";
import type { PackedForest } from "./packed-forest";
import { Repairer, SHORT_TEXT } from "./repair";
import type { Progress } from "./walker";
import { Walker } from "./walker";

/** An error that recovery mended. It stands where the text was changed, which may be a little before it could not go on. */
export interface MendedError extends Failure {
  /** The text of the tokens that were left out. */
  readonly skipped: readonly string[];
  /** The grammar's words that were put in. */
  readonly inserted: readonly string[];
}

/** It holds all that a repair may reach back to: a power of 2 above SHORT_TEXT. */
const RING_SIZE = 32;
const MOST_IN_MESSAGE = 5;
/** For a token's place and words, its object in an action, and a vertex that it may leave on the stack. */
const TOKEN_BYTES = 180;
const TOKENS_COUNTED = 1024;

const ownTable = ({ table }: Grammar): (() => LrTable) => keptTable(() => new LrTable(table, table.names.length));

/** A stack over the grammar's own rules. */
export function stackFor(grammar: Grammar, budget: Budget): GraphStack {
  return new GraphStack(grammar.part(ownTable)(), budget);
}

export class TextParser {
  readonly errors: MendedError[] = [];
  /** What was left out, by the position that it stood before. */
  readonly skipped = new Map<number, Token[]>();
  readonly walker: Walker;
  tokenCount = 0;
  /** By position: where the token starts and ends, and the place in `wordLists` of the words that it can be. */
  private readonly tokens: NumberList<Int32Array>;
  /** A list of one word stands at that word's number, and longer ones after all those. */
  private readonly wordLists: (readonly number[])[];
  private readonly inserted = new Map<number, Token>();
  /** By position, in a ring: the top there, and where the source went on. */
  private readonly tops: Vertex[] = [];
  private readonly offsets: number[] = [];
  /** No repair reaches back before this position. */
  private settled = 0;
  /** By the base of a constituent that broke off at a line's end: that error's place in `errors`, and its edits. */
  private readonly brokenOff = new Map<Vertex, { readonly index: number; readonly edits: readonly Progress[] }>();
  private countedBytes = 0;

  /** With a `forest`, its derivations are kept there. */
  constructor(
    private readonly grammar: Grammar,
    private readonly source: TokenSource,
    private readonly stack: GraphStack,
    private readonly forest?: PackedForest,
  ) {
    this.walker = new Walker(stack.trial, source);
    this.tokens = new NumberList<Int32Array>(Int32Array, 4 * source.likelyCount);
    this.wordLists = new Array(stack.table.end);
    if (forest) stack.builder = forest;
    this.tops[0] = stack.bottom(grammar.table.start);
    this.offsets[0] = 0;
  }

  /** Where the parser stands. */
  get progress(): Progress {
    let progress: Progress | undefined;
    for (let at = Math.max(this.settled, this.tokenCount - SHORT_TEXT); at <= this.tokenCount; at++) {
      const next = this.offsets[at % RING_SIZE];
      const lexeme = progress && { ...this.boundsAt(at - 1), next, words: this.wordsAt(at - 1) };
      progress = { top: this.tops[at % RING_SIZE], at: next, before: progress, lexeme };
    }
    return progress as Progress;
  }

  /** Reads on to the end of the text, or to an error that it is not to mend. The end itself is mended only if `mustEnd`. */
  read(recovers: boolean, mustEnd = true): Failure | undefined {
    const { walker } = this;
    const repairer = new Repairer(walker, mustEnd);
    while (!this.readOn()) {
      const stuck = this.progress;
      if (!mustEnd && !walker.peek(stuck)) break;
      const mended = recovers ? repairer.repair(stuck) : stuck;
      if (mended === stuck) return this.failureAt(stuck);
      this.follow(mended);
    }
    return undefined;
  }

  tokenAt(position: number): Token {
    const { tokens, inserted } = this;
    if (inserted.size > 0 && inserted.has(position)) return inserted.get(position) as Token;
    return this.source.tokenAt(tokens.at(3 * position), tokens.at(3 * position + 1), this.wordsAt(position));
  }

  boundsAt(position: number): { start: number; end: number } {
    return { start: this.tokens.at(3 * position), end: this.tokens.at(3 * position + 1) };
  }

  wordsAt(position: number): readonly number[] {
    return this.wordLists[this.tokens.at(3 * position + 2)];
  }

  /** The forest's node for the whole text, once that is read. */
  finish(): number {
    const { stack } = this;
    const { end } = stack.table;
    const top = this.tops[this.tokenCount % RING_SIZE];
    const reduced = stack.reduce(top.sibling ? top : stack.reduceAlone(top, end), [end]);
    this.forest?.finishPosition(NONE);
    return (reduced.find(({ state }) => state.reductionsBefore(end).some(({ lhs }) => lhs === NONE)) as Vertex).built;
  }

  /** Says whether it came to the end of a whole text. */
  private readOn(): boolean {
    const { source, stack } = this;
    for (let top = this.tops[this.tokenCount % RING_SIZE], at = this.offsets[this.tokenCount % RING_SIZE]; ; ) {
      const expected = stack.expectedAt(top);
      const lexeme = source.read(at, expected);
      if (!lexeme) return expected.members.has(stack.table.end);
      const next = this.take(top, lexeme);
      if (!next) return false;
      top = next;
      at = lexeme.next;
    }
  }

  private take(before: Vertex, { start, end, next, words }: Lexeme): Vertex | undefined {
    const top = this.stack.advance(before, words);
    this.forest?.finishPosition(top?.position ?? before.position);
    if (!top) return undefined;
    const { tokens, wordLists } = this;
    const list = words.length === 1 ? words[0] : wordLists.length;
    wordLists[list] ??= words;
    tokens.push(start);
    tokens.push(end);
    tokens.push(list);
    const position = ++this.tokenCount;
    this.tops[position % RING_SIZE] = top;
    this.offsets[position % RING_SIZE] = next;
    if (position % TOKENS_COUNTED === 0) {
      const bytes = position * TOKEN_BYTES + (this.forest?.bytes ?? 0);
      this.stack.spend(0, bytes - this.countedBytes);
      this.countedBytes = bytes;
    }
    return top;
  }

  /** Takes the steps of a way that the repairer has tried out, from its first edit on. */
  private follow(last: Progress): void {
    const all: Progress[] = [];
    for (let step = last; step.before; step = step.before) all.push(step);
    all.reverse();
    const steps = all.slice(all.findIndex(({ edit }) => edit));
    const position = (steps[0].before as Progress).top.position;
    this.tokenCount = position;
    this.tokens.length = 3 * position;
    this.forest?.finishPosition(position);
    let edits: Progress[] = [];
    for (const [at, step] of steps.entries()) {
      if (step.edit) edits.push(step);
      this.takeStep(step);
      if (!step.edit || steps[at + 1]?.edit) continue;
      this.report(edits);
      this.settled = this.tokenCount;
      edits = [];
    }
  }

  /** An `if` that breaks off lacks its `then` here and its `end` far below, but it is one error. */
  private report(edits: readonly Progress[]): void {
    const top = this.tops[this.tokenCount % RING_SIZE];
    const isInsertion = edits.every(({ edit }) => edit === "inserted");
    const earlier = isInsertion && top.state.finished.length > 0 ? this.brokenOff.get(baseOf(top)) : undefined;
    if (earlier) {
      this.errors[earlier.index] = this.errorOf([...earlier.edits, ...edits]);
      return;
    }
    const error = this.errorOf(edits);
    const index = this.errors.push(error) - 1;
    if (isInsertion && error.line !== this.tokenBefore(error.position)?.line)
      this.brokenOff.set(baseOf(top), { index, edits });
  }

  private takeStep({ edit, lexeme, at }: Progress): void {
    const position = this.tokenCount;
    const { start, end, words } = lexeme as Lexeme;
    if (edit === "skipped") {
      entryOf(this.skipped, position, () => []).push({ ...this.source.tokenAt(start, end, words), mended: edit });
      this.offsets[position % RING_SIZE] = at;
      return;
    }
    if (edit === "inserted") {
      const { names, kindOf } = this.grammar.table;
      const terminal = names[words[0]];
      const word = kindOf[words[0]] & PATTERN ? "" : terminal;
      const place = placeAfter(this.skipped.get(position)?.at(-1) ?? this.tokenBefore(position));
      this.inserted.set(position, { word, terminal, ...place, mended: edit });
    }
    this.take(this.tops[position % RING_SIZE], lexeme as Lexeme);
  }

  private tokenBefore(position: number): Token | undefined {
    return position > 0 ? this.tokenAt(position - 1) : undefined;
  }

  private failureAt(progress: Progress): Failure {
    const { walker } = this;
    const { position } = progress.top;
    const lexeme = walker.peek(progress);
    return failureAt(this.grammar, {
      position,
      symbols: walker.expectedWords(progress),
      canEnd: walker.canEnd(progress),
      token: lexeme && this.source.tokenAt(lexeme.start, lexeme.end, lexeme.words),
      last: this.tokenBefore(position),
      isKnown: lexeme?.words.length !== 0,
    });
  }

  private errorOf(edits: readonly Progress[]): MendedError {
    const lexemesOf = (kind: Token["mended"]): Lexeme[] =>
      edits.flatMap(({ edit, lexeme }) => (edit === kind && lexeme) || []);
    const skipped = lexemesOf("skipped").map(({ start, end, words }) => this.source.tokenAt(start, end, words).word);
    const inserted = lexemesOf("inserted").map(({ words }) => this.grammar.table.names[words[0]]);
    const listed = (verb: string, names: readonly string[]): string =>
      names.length === 0
        ? ""
        : `${verb} ${names.slice(0, MOST_IN_MESSAGE).join(" ")}${names.length > MOST_IN_MESSAGE ? " ..." : ""}`;
    const described = inserted.map((word) => vocabularyOf(this.grammar).describe(word));
    const done = [listed("skipped", skipped.map(quote)), listed("inserted", described)].filter(Boolean).join(" and ");
    const before = edits[0].before as Progress;
    const failure = this.failureAt(before);
    const wasStuck = this.walker.readOn(before, 1) === before;
    return {
      ...failure,
      message: wasStuck ? `${failure.message} (${done})` : `${done} here, for what follows`,
      skipped,
      inserted,
    };
  }
}
