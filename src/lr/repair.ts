// Mends an error by the fewest insertions and skips, much as Corchuelo et al. (2002) and Diekmann and Tratt (2020) do.
//
// The search goes by cost. The ways of cost 0 end at the error, or a few tokens before it. Each way of the next cost makes one
// edit to one of those, and then reads on. It ends with the first cost at which some way gets well past the error, and of those the
// one that then gets furthest wins. Ways that have the same stacks at the same place are one.
//
//     let b = 2 3 ;        cost 0: stuck at 3        cost 1: skip 3, skip 2, or insert + before 3
//
// Each error has a bounded search, so the time is linear in their number. Only in a short text is it the least cost overall.

import { verticesOf } from "./graph-stack";
import { withShortestEnding } from "./shortest-ending";
import type { Progress, Walker } from "./walker";

interface Reach {
  /** How many tokens before the error may be edited. */
  readonly back: number;
  /** How many past it a way must read. */
  readonly ahead: number;
  readonly mostWays: number;
}

export const SHORT_TEXT = 16;
const NEAR: Reach = { back: 4, ahead: 6, mostWays: 3000 };
const WHOLE: Reach = { back: SHORT_TEXT, ahead: Infinity, mostWays: 40_000 };
/** Where search after search fails, the text is junk, and only one in `period` gets the full number of ways. */
const JUNK = { mostWays: 40, period: 50 };
/** The winners are told apart by how far they get in so many more tokens. */
const TRIAL_TOKENS = 60;
const MOST_TRIALS = 12;

interface Way {
  readonly progress: Progress;
  /** The tokens that it has read from the error on. */
  readonly past: number;
}

function isShort(walker: Walker, stuck: Progress): boolean {
  let progress = stuck;
  for (let count = stuck.top.position; count <= SHORT_TEXT; count++) {
    const lexeme = walker.peek(progress);
    if (!lexeme) return true;
    progress = walker.skip(progress, lexeme);
  }
  return false;
}

class Search {
  /** Of all ways so far, the first that got furthest. */
  furthest?: Way;
  private readonly seen = new Set<string>();
  private ways: Way[] = [];
  private readonly winners: Progress[] = [];

  constructor(
    private readonly walker: Walker,
    private readonly stuck: Progress,
    private readonly reach: Reach,
    private readonly mustEnd: boolean,
  ) {}

  run(): Progress | undefined {
    const { walker, reach, winners } = this;
    // The latest edits come first, and so win ties.
    for (
      let own: Progress | undefined = this.stuck;
      own && this.ways.length <= reach.back;
      own = own.edit ? undefined : own.before
    ) {
      if (this.isNew(own)) this.ways.push({ progress: own, past: 0 });
    }
    while (this.ways.length > 0 && winners.length === 0 && this.seen.size < reach.mostWays) {
      for (const way of this.ways.splice(0)) if (this.seen.size < reach.mostWays) this.edit(way);
    }
    const distances = winners.slice(0, MOST_TRIALS).map((winner) => {
      const last = walker.readOn(winner, TRIAL_TOKENS);
      return walker.isDone(last) ? Infinity : Math.min(TRIAL_TOKENS, last.top.position - winner.top.position);
    });
    return winners[distances.indexOf(Math.max(...distances))];
  }

  private edit({ progress, past }: Way): void {
    const { walker } = this;
    const lexeme = walker.peek(progress);
    // A skip wins a tie, as it makes nothing up.
    if (lexeme) this.follow(walker.skip(progress, lexeme), past);
    for (const word of walker.expectedWords(progress)) this.follow(walker.insert(progress, word), past);
  }

  private follow(first: Progress, pastBefore: number): void {
    const { walker, stuck } = this;
    for (let [progress, past] = [first, pastBefore]; this.isNew(progress); ) {
      if (past >= this.reach.ahead || (this.mustEnd ? walker.isDone(progress) : !walker.peek(progress)))
        this.winners.push(progress);
      if (this.winners.at(-1) === progress) return;
      this.ways.push({ progress, past });
      if (past > (this.furthest?.past ?? 0)) this.furthest = this.ways.at(-1);
      const next = walker.readOn(progress, 1);
      [progress, past] = [next, past + Number(next.at > stuck.at)];
    }
  }

  private isNew({ at, top }: Progress): boolean {
    const key = `${at} ${verticesOf(top).reduce((sum, { hash }) => sum + hash, 0)}`;
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    return true;
  }
}

export class Repairer {
  /** The searches in a row that have failed. */
  private failures = 0;

  /** Without `mustEnd`, the text is still being written, and any way to its end will do. */
  constructor(
    private readonly walker: Walker,
    private readonly mustEnd: boolean,
  ) {}

  /** A way on from an error, which has got further in the text, or else has ended it if that can be done. */
  repair(stuck: Progress): Progress {
    const { walker, mustEnd, failures } = this;
    const mostWays = failures < 3 || failures % JUNK.period === 0 ? NEAR.mostWays : JUNK.mostWays;
    const lexeme = walker.peek(stuck);
    // Text that is no token at all has to go.
    if (lexeme?.words.length === 0) return walker.skip(stuck, lexeme);
    const whole = isShort(walker, stuck) ? new Search(walker, stuck, WHOLE, mustEnd).run() : undefined;
    const near = new Search(walker, stuck, { ...NEAR, mostWays }, mustEnd);
    const found = whole ?? near.run();
    this.failures = found ? 0 : failures + 1;
    return (
      found ?? near.furthest?.progress ?? (lexeme ? walker.skip(stuck, lexeme) : withShortestEnding(walker, stuck))
    );
  }
}
