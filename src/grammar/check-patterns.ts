// Finds the regular expressions that take exponential time. One that is too large or too rich to analyse is passed over.

import type { CharSet, Element, NoParent } from "refa";
import { components, GraphBuilder } from "../algebra/graph";
import { stickyPattern } from "./patterns";

// With their Unicode tables these are several times the size of the parser, so they are run only when they are needed.
const refa = (): typeof import("refa") => require("refa");
const scslre = (): typeof import("scslre") => require("scslre");

/** The search for two ways to match the same text visits pairs of positions. */
const MOST_POSITIONS = 100;

/** The positions with which a part of an expression can begin and end. */
interface Ends {
  readonly first: readonly number[];
  readonly last: readonly number[];
  readonly isNullable: boolean;
}

/** Glushkov's automaton, with a position for each character or class that is written. refa's own merges choices. */
class Positions {
  readonly characters: CharSet[] = [];
  readonly next: Set<number>[] = [];

  choice(alternatives: readonly { readonly elements: readonly NoParent<Element>[] }[]): Ends {
    const all = alternatives.map(({ elements }) => this.row(elements.map((element) => this.endsOf(element))));
    return {
      first: all.flatMap(({ first }) => first),
      last: all.flatMap(({ last }) => last),
      isNullable: all.some(({ isNullable }) => isNullable),
    };
  }

  private row(parts: readonly Ends[]): Ends {
    const join = (left: Ends, right: Ends): Ends => {
      this.link(left, right);
      return {
        first: left.isNullable ? [...left.first, ...right.first] : left.first,
        last: right.isNullable ? [...left.last, ...right.last] : right.last,
        isNullable: left.isNullable && right.isNullable,
      };
    };
    return parts.reduce(join, { first: [], last: [], isNullable: true });
  }

  private link({ last }: Ends, { first }: Ends): void {
    for (const from of last) for (const to of first) this.next[from].add(to);
  }

  private endsOf(element: NoParent<Element>): Ends {
    if (element.type === "Alternation") return this.choice(element.alternatives);
    if (element.type === "Quantifier") {
      const copies = Array.from({ length: Math.max(1, element.min) }, () => this.choice(element.alternatives));
      if (element.max === Infinity) this.link(copies[0], copies[0]);
      const ends = this.row(copies);
      return element.min === 0 ? { ...ends, isNullable: true } : ends;
    }
    if (element.type !== "CharacterClass" || this.next.length === MOST_POSITIONS) throw new RangeError();
    this.characters.push(element.characters);
    const own = [this.next.push(new Set()) - 1];
    return { first: own, last: own, isNullable: false };
  }
}

type Literal = Pick<RegExp, "source" | "flags">;

/** Whether two different loops through one position read the same text, as in `(a|ab|b)*` (Weber and Seidl 1991). */
function hasTwinLoops(literal: Literal): boolean {
  const positions = new Positions();
  positions.choice(refa().JS.Parser.fromLiteral(literal).parse({ simplify: false }).expression.alternatives);
  const { next, characters } = positions;
  const count = next.length;
  const pairs = new GraphBuilder(count * count);
  for (let pair = 0; pair < count * count; pair++) {
    for (const first of next[Math.floor(pair / count)]) {
      for (const second of next[pair % count])
        if (!characters[first].isDisjointWith(characters[second])) pairs.add(pair, first * count + second);
    }
  }
  const isTwice = (pair: number): boolean => pair % (count + 1) === 0;
  return components(pairs.build()).some((component) => component.some(isTwice) && !component.every(isTwice));
}

function hasNestedLoops(literal: Literal): boolean {
  const { reports } = scslre().analyse(literal, { assumeRejectingSuffix: true, reportTypes: { Move: false } });
  return reports.some(({ exponential }) => exponential);
}

export function backtracksExponentially(name: string): boolean {
  const { source, flags } = stickyPattern(name);
  return [hasNestedLoops, hasTwinLoops].some((analysis) => {
    try {
      return analysis({ source, flags: flags.replace("y", "") });
    } catch {
      return false;
    }
  });
}
