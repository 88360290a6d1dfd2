import { firstIndexWhere } from "../support/groups";

export interface Arc {
  readonly symbol: number;
  target: State;
  weight: number;
}

export interface State {
  /** Its index in the automaton. */
  id: number;
  /** Sorted by symbol, at most one for each. */
  readonly arcs: Arc[];
  /** The weight of ending a rule here; Infinity where none ends. */
  final: number;
}

/**
 * The right-hand sides of one category. It is deterministic, so each rule is one path, whose weights add up to the
 * rule's. State 0 is the start, and every arc leads to a later state.
 */
export interface Automaton {
  readonly category: number;
  readonly states: readonly State[];
}

export function arcOn({ arcs }: State, symbol: number): Arc | undefined {
  const arc = arcs[firstIndexWhere(arcs.length, (at) => arcs[at].symbol >= symbol)];
  return arc?.symbol === symbol ? arc : undefined;
}
