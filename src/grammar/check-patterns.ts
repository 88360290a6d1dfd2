// What is doubtful in a grammar's regular expressions. One that is too large or too rich to analyse is passed over.
import type { NFA as Automaton } from "refa";
import { components, GraphBuilder } from "../algebra/graph";
import { quote } from "../support/errors";
import { patternOf } from "./conventions";

// With their Unicode tables these are several times the size of the parser, so they are run only when they are needed.
const refa = (): typeof import("refa") => require("refa");
const scslre = (): typeof import("scslre") => require("scslre");

const MOST_STATES = 2000;
/** The search for two ways to match the same text visits pairs of states. */
const MOST_PAIRED_STATES = 100;

function literalOf(name: string): { source: string; flags: string } {
  const { source, flags } = patternOf(name, "prefix");
  return { source, flags: flags.replace("y", "") };
}

function unlessUnsupported<Result>(analysis: () => Result): Result | undefined {
  try {
    return analysis();
  } catch {
    return undefined;
  }
}

/** An automaton with a state for each character or class that is written. Look-arounds and back-references have none. */
function automatonOf(name: string): Automaton | undefined {
  const { JS, NFA } = refa();
  return unlessUnsupported(() => {
    const { expression, maxCharacter } = JS.Parser.fromLiteral(literalOf(name)).parse({
      assertions: "throw",
      backreferences: "throw",
      simplify: false,
    });
    return NFA.fromRegex(expression, { maxCharacter }, {}, new NFA.LimitedNodeFactory(MOST_STATES));
  });
}

/** Whether two different loops through one state read the same text, as in `(a|ab|b)*` (Weber and Seidl 1991). */
function hasTwinLoops(automaton: Automaton): boolean {
  const states = [...automaton.nodes()];
  const count = states.length;
  if (count > MOST_PAIRED_STATES) return false;
  const moves = states.map((state) =>
    Array.from(state.out, ([target, characters]) => ({ target: states.indexOf(target), characters })),
  );
  const pairs = new GraphBuilder(count * count);
  for (let pair = 0; pair < count * count; pair++) {
    for (const first of moves[Math.floor(pair / count)]) {
      for (const second of moves[pair % count]) {
        if (!first.characters.isDisjointWith(second.characters)) pairs.add(pair, first.target * count + second.target);
      }
    }
  }
  const isTwice = (pair: number): boolean => pair % (count + 1) === 0;
  return components(pairs.build()).some((component) => component.some(isTwice) && !component.every(isTwice));
}

function backtracksExponentially(name: string, automaton: Automaton | undefined): boolean {
  const options = { assumeRejectingSuffix: true, reportTypes: { Move: false } };
  const { analyse } = scslre();
  const reports = unlessUnsupported(() => analyse(literalOf(name), options).reports) ?? [];
  return reports.some(({ exponential }) => exponential) || (automaton !== undefined && hasTwinLoops(automaton));
}

function isCoveredBy(own: Automaton, earlier: readonly Automaton[]): boolean {
  const { DFA, NFA } = refa();
  const union = NFA.empty({ maxCharacter: own.maxCharacter });
  for (const other of earlier) if (other.maxCharacter === own.maxCharacter) union.union(other);
  const outside = DFA.fromFA(union, new DFA.LimitedNodeFactory(MOST_STATES));
  outside.complement();
  return NFA.fromIntersection(own, outside, new NFA.LimitedNodeFactory(10 * MOST_STATES)).isEmpty;
}

/** The warnings for each of the expressions, of which a token may take only the first that fits. */
export function patternWarnings(names: readonly string[], takesFirst: boolean): string[][] {
  const automata = names.map(automatonOf);
  return names.map((name, at) => {
    const own = automata[at];
    const warnings: string[] = [];
    const rivals = names.slice(0, takesFirst ? at : 0).flatMap((other, index) => {
      const automaton = automata[index];
      const overlaps = own && automaton && unlessUnsupported(() => !refa().isDisjointWith(own, automaton, MOST_STATES));
      return overlaps ? [{ other, automaton }] : [];
    });
    if (
      own &&
      rivals.length > 0 &&
      unlessUnsupported(() =>
        isCoveredBy(
          own,
          rivals.map(({ automaton }) => automaton),
        ),
      )
    ) {
      const others = rivals.map(({ other }) => quote(other)).join(" or ");
      warnings.push(`no token is ever read as ${quote(name)}: all that it matches is first matched by ${others}`);
    }
    if (backtracksExponentially(name, own)) {
      warnings.push(
        `${quote(name)} can backtrack exponentially, as it matches some texts in many ways, so a long token may take forever`,
      );
    }
    return warnings;
  });
}
