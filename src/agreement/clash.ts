// Why the features of a sentence's trees do not agree. The bare tree that got furthest is the one with the fewest constituents that
// no analysis has. The first of those from the bottom has children that are all right, and there the clash is.

import type { Clash, RuleProgress, Sign } from "../features/formalism";
import type { Derivation } from "../forest/derivation";
import { SHIFT } from "../forest/derivation";
import { entryOf } from "../support/collections";
import { quote } from "../support/errors";
import type { Failure } from "../text/failure";
import type { Lattice } from "../text/lattice";
import type { SpanWeights } from "../text/span-weights";
import type { FeatureForest } from "./forest";
import type { FeatureStates } from "./states";

/** What a constituent that no analysis has costs, in bits: more than any rule. */
const PENALTY = 2 ** 10;
/** For each rule: so many rows of children are tried. */
const MOST_ROWS = 200;

interface Part {
  readonly symbol: number;
  readonly from: number;
  readonly to: number;
}

/** `at` is the child that does not fit, and `rival` the earlier one that it disagrees with, if it is not the rule itself. */
interface Found {
  readonly clash: Clash;
  readonly at: number;
  readonly rival?: number;
}

function rivalOf(begun: RuleProgress, earlier: readonly Sign[], child: Sign): number | undefined {
  const fitsAfter = (kept: number): boolean =>
    earlier
      .reduce((own: RuleProgress | undefined, sign, at) => own?.next(at <= kept ? sign : undefined), begun)
      ?.next(child) !== undefined;
  return fitsAfter(-1) ? earlier.findIndex((_, at) => !fitsAfter(at)) : undefined;
}

/** Of all the ways to apply the rule, one that comes furthest. */
function furthestClash(begun: RuleProgress, choices: readonly (readonly Sign[])[]): Found | undefined {
  let rows = [{ progress: begun, signs: [] as Sign[] }];
  for (const [at, own] of choices.entries()) {
    const tried = rows.flatMap(({ progress, signs }) =>
      own.map((sign) => ({ progress, signs, sign, next: progress.next(sign) })),
    );
    rows = tried
      .flatMap(({ next, signs, sign }) => (next ? { progress: next, signs: [...signs, sign] } : []))
      .slice(0, MOST_ROWS);
    if (rows.length > 0 || tried.length === 0) continue;
    const all = tried.slice(0, MOST_ROWS).map(({ progress, signs, sign }) => ({
      clash: progress.clashWith(sign),
      at,
      rival: rivalOf(begun, signs, sign),
    }));
    return all.find(({ rival }) => rival !== undefined) ?? all[0];
  }
  return undefined;
}

export class ClashFinder {
  private readonly signs = new Map<string, Sign[]>();

  constructor(
    forest: FeatureForest,
    private readonly states: FeatureStates,
    private readonly lattice: Lattice,
  ) {
    for (const { node, from, to, label } of forest.constituents.flat())
      if (label) entryOf(this.signs, `${node} ${from} ${to}`, () => []).push(label.sign);
  }

  /** Under these, the lightest bare tree is the one that got furthest. */
  get penalties(): SpanWeights {
    const { categoryCount } = this.states.rules.table;
    return {
      at: (from, to) => ({
        weightOf: (symbol) => (symbol < categoryCount && this.signsOf({ symbol, from, to }).length === 0 ? PENALTY : 0),
        wishes: [],
      }),
      magnitude: 4 * PENALTY * (this.lattice.words.length + 1),
    };
  }

  failureIn({ moves }: Derivation): Failure {
    const { rules } = this.states;
    const { lhs, firstChild, children: symbols } = rules.table;
    const parts: Omit<Part, "symbol">[] = [];
    let position = 0;
    for (const rule of Array.from(moves)) {
      if (rule === SHIFT) {
        parts.push({ from: position, to: ++position });
        continue;
      }
      const count = firstChild[rule + 1] - firstChild[rule];
      const children = parts
        .splice(parts.length - count)
        .map((span, at) => ({ ...span, symbol: symbols[firstChild[rule] + at] }));
      const own = { symbol: lhs[rule], from: children[0]?.from ?? position, to: position };
      parts.push(own);
      if (rules.written[rule].length === 0) return this.asSentence(children[0]);
      if (this.signsOf(own).length === 0)
        return this.failureOf(
          rules.written[rule].map((written) => this.states.begun(written)),
          children,
          own,
        );
    }
    return this.asSentence({ symbol: rules.table.start, from: 0, to: position });
  }

  private signsOf({ symbol, from, to }: Part): readonly Sign[] {
    return this.signs.get(`${symbol} ${from} ${to}`) ?? [];
  }

  private asSentence(whole: Part): Failure {
    return this.failureOf([this.states.rules.overSentence(whole.symbol)], [whole]);
  }

  private failureOf(rules: readonly (RuleProgress | undefined)[], children: readonly Part[], parent?: Part): Failure {
    const { names } = this.states.rules.table;
    const choices = children.map((child) => this.signsOf(child));
    const rank = ({ at, rival }: Found): number => 2 * at + Number(rival !== undefined);
    const [found] = rules
      .flatMap((begun) => (begun && furthestClash(begun, choices)) ?? [])
      .sort((a, b) => rank(b) - rank(a));
    const culprit = children[found?.at] ?? parent;
    const { offset, line, column } = this.lattice.tokens[culprit.from] ?? {};
    const place = {
      kind: "features",
      position: culprit.from,
      expected: [],
      canEnd: false,
      offset,
      ...(line !== undefined && { line, column }),
    } as const;
    if (!found) return { ...place, message: `the rule for ${this.wordsOf(culprit)} contradicts itself` };
    const { feature, wanted, found: own } = found.clash;
    const message =
      found.rival === undefined
        ? `${feature} is ${own} for ${this.wordsOf(culprit)}, where ${parent ? `this ${names[parent.symbol]}` : "a whole sentence"} needs it to be ${wanted}`
        : `${feature} is ${wanted} for ${this.wordsOf(children[found.rival])} and ${own} for ${this.wordsOf(culprit)}`;
    return { ...place, message: `the features do not agree: ${message}` };
  }

  private wordsOf({ symbol, from, to }: Part): string {
    const words = this.lattice.tokens.slice(from, to).map(({ word }) => word);
    return from === to ? `an empty ${this.states.rules.table.names[symbol]}` : quote(words.join(" "));
  }
}
