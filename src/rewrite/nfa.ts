// Thompson's construction (1968): an automaton with empty moves for one alternative.
import type { Child, Piece } from "./expression";

export interface NfaState {
  readonly id: number;
  /** The index of the alternative that the state belongs to. */
  readonly owner: number;
  readonly emptyMoves: NfaState[];
  move?: { readonly child: Child; readonly target: NfaState };
  accepts?: boolean;
}

interface Fragment {
  readonly entry: NfaState;
  readonly exit: NfaState;
}

/** An open bracket: where its choices begin and end, and the parts of the choice that is being read. */
interface Group extends Fragment {
  parts: Fragment[];
}

function finishChoice(group: Group): void {
  let last = group.entry;
  for (const { entry, exit } of group.parts) {
    last.emptyMoves.push(entry);
    last = exit;
  }
  last.emptyMoves.push(group.exit);
  group.parts = [];
}

/** Returns the start state. `states` collects the states of all of a category's alternatives. */
export function buildNfa(pieces: readonly Piece[], owner: number, states: NfaState[]): NfaState {
  const newState = (): NfaState => states[states.push({ id: states.length, owner, emptyMoves: [] }) - 1];
  const newGroup = (): Group => ({ entry: newState(), exit: newState(), parts: [] });
  const open = [newGroup()];
  for (const piece of pieces) {
    const group = open[open.length - 1];
    if ("symbol" in piece) {
      const part = newGroup();
      part.entry.move = { child: piece, target: part.exit };
      group.parts.push(part);
    } else if (piece.operator === "(") open.push(newGroup());
    else if (piece.operator === "|") finishChoice(group);
    else if (piece.operator === ")") {
      finishChoice(group);
      open.pop();
      open[open.length - 1].parts.push(group);
    } else {
      const operand = group.parts.pop() as Fragment;
      const part = newGroup();
      part.entry.emptyMoves.push(operand.entry);
      operand.exit.emptyMoves.push(part.exit);
      if (piece.operator !== "+") part.entry.emptyMoves.push(part.exit);
      if (piece.operator !== "?") operand.exit.emptyMoves.push(operand.entry);
      group.parts.push(part);
    }
  }
  finishChoice(open[0]);
  open[0].exit.accepts = true;
  return open[0].entry;
}

/** The states that read a symbol or accept, among those that empty moves lead to. Sorted, so that sets compare. */
export function afterEmptyMoves(states: readonly NfaState[]): NfaState[] {
  const reached = new Set(states);
  for (const state of reached) for (const next of state.emptyMoves) reached.add(next);
  return [...reached].filter(({ move, accepts }) => move || accepts).sort((a, b) => a.id - b.id);
}
