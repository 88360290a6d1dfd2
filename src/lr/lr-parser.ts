// The fast way from tokens to a derivation: a plain LR parser over the grammar's own rules.
//
// Where it has several moves, as when a word may be a keyword or a name, it forks, and all its stacks read on side by side until
// one is left. If that takes too many, the text may be ambiguous, and it gives up. So does it at an error. It tries every move,
// so a derivation that it returns is the only one, and any other way of parsing would find the same.

import { entryOf } from "../support/collections";
import { NONE } from "../support/groups";
import { NumberList } from "../support/number-list";
import type { Candidates, TokenSource } from "../text/lexer";
import type { Token } from "../tree/token";
import { LrState, type LrTable } from "./lr-table";

/** Stands among the moves for taking the next token. */
export const SHIFT = NONE;

export interface Derivation {
  tokenAt(position: number): Token;
  /** SHIFT for each token, and each rule's id after those of its children. */
  readonly moves: Pick<NumberList<Int32Array>, "length" | "at">;
}

interface Stack {
  readonly state: LrState;
  readonly below?: Stack;
}

/** One of several stacks, with its last move and the branch before that. */
interface Branch {
  readonly stack: Stack;
  readonly move?: number;
  readonly before?: Branch;
}

const MOST_BRANCHES = 32;
/** At one token. A cycle of rules would fork for ever. */
const MOST_FORKS = 256;

function reduced(stack: Stack, childCount: number, lhs: number): Stack {
  let below = stack;
  for (let left = childCount; left > 0; left--) below = below.below as Stack;
  return { state: below.state.after(lhs) as LrState, below };
}

/** The branches after a token with these words, or those that accept at the end. Undefined if there are too many. */
function forked(branches: readonly Branch[], words: readonly number[]): Branch[] | undefined {
  const shifted: Branch[] = [];
  let forks = 0;
  for (const word of words) {
    const waiting = [...branches];
    for (let branch = waiting.pop(); branch; branch = waiting.pop()) {
      const { stack } = branch;
      const [state, items] = [stack.state.after(word), stack.state.reductionsBefore(word)];
      if (state) shifted.push({ stack: { state, below: stack }, move: SHIFT, before: branch });
      for (const { production, dot, lhs } of items) {
        if (lhs === NONE) shifted.push(branch);
        else waiting.push({ stack: reduced(stack, dot, lhs), move: production, before: branch });
      }
      forks += Math.max(0, items.length - Number(!state));
      if (forks > MOST_FORKS || shifted.length > MOST_BRANCHES) return undefined;
    }
  }
  return shifted;
}

/** The one stack, and all that is certain so far. */
class Run implements Derivation {
  readonly moves = new NumberList<Int32Array>(Int32Array);
  /** For each token: where it starts, and where it ends. */
  readonly bounds = new NumberList<Int32Array>(Int32Array);

  constructor(
    private readonly source: TokenSource,
    public stack: Stack,
  ) {}

  /** Moves on as long as there is no choice, and says whether it took the word. This is most of the work for most texts. */
  advance(word: number): boolean {
    for (let move = this.stack.state.onlyMove(word); move; move = this.stack.state.onlyMove(word)) {
      if (move instanceof LrState) {
        this.stack = { state: move, below: this.stack };
        this.moves.push(SHIFT);
        return true;
      }
      this.stack = reduced(this.stack, move.dot, move.lhs);
      this.moves.push(move.production);
    }
    return false;
  }

  follow(last: Branch): void {
    const late: number[] = [];
    for (let own = last; own.before; own = own.before) late.push(own.move as number);
    for (const move of late.reverse()) this.moves.push(move);
    this.stack = last.stack;
  }

  tokenAt(position: number): Token {
    return this.source.tokenAt(this.bounds.at(2 * position), this.bounds.at(2 * position + 1));
  }
}

export class LrParser {
  /** By the id of a state, or by the set that several expect. */
  private readonly ofState: Candidates[] = [];
  private readonly ofSet = new Map<bigint, Candidates>();

  constructor(
    readonly table: LrTable,
    private readonly candidatesOf: (words: readonly number[]) => Candidates,
  ) {}

  derive(source: TokenSource): Derivation | undefined {
    const run = new Run(source, { state: this.table.initial, below: undefined });
    const atEnd = [this.table.end];
    let branches: Branch[] | undefined;
    for (let at = 0; ; ) {
      const lexeme = source.read(at, branches ? this.expectedBy(branches) : this.expectedIn(run.stack.state));
      const words = lexeme?.words ?? atEnd;
      const isShifted = !branches && words.length === 1 && run.advance(words[0]);
      if (!isShifted) {
        branches = forked(branches ?? [{ stack: run.stack }], words);
        if (!branches?.length || (!lexeme && branches.length > 1)) return undefined;
      }
      if (branches?.length === 1) {
        run.follow(branches[0]);
        branches = undefined;
      }
      if (!lexeme) return run;
      run.bounds.push(lexeme.start);
      run.bounds.push(lexeme.next);
      at = lexeme.next;
    }
  }

  private expectedIn({ id, expected }: LrState): Candidates {
    this.ofState[id] ??= this.candidatesIn(expected);
    return this.ofState[id];
  }

  private expectedBy(branches: readonly Branch[]): Candidates {
    return this.candidatesIn(branches.reduce((all, { stack }) => all | stack.state.expected, 0n));
  }

  private candidatesIn(set: bigint): Candidates {
    return entryOf(this.ofSet, set, () => this.candidatesOf(this.table.terminalsIn(set)));
  }
}
