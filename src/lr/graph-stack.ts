// Tomita's (1985) graph-structured stack: all the stacks of an LR parser at once. Stacks that are in one state at one position
// share their top, so a vertex may have several below it. While there is one stack, this is a plain LR parser.
//
// A finished position never changes, so any earlier top can be gone on from again, as recovery from errors does.

import type { Budget } from "../support/budget";
import { NONE } from "../support/groups";
import type { LrItem, LrState, LrTable } from "./lr-table";

export interface Vertex {
  readonly state: LrState;
  readonly position: number;
  /** All at earlier positions. */
  readonly below: Set<Vertex>;
  /** The same for vertices with the same stacks of states under them. */
  hash: number;
}

/** The vertices that the last terminal led to. */
export type Top = readonly Vertex[];

/** Is told of each production that covers the words from `from` up to the top. A second child begins at `split`. */
export type ReductionListener = (production: number, from: number, split: number) => void;

const VERTEX_BYTES = 250;
const ITEM_BYTES = 80;

export class GraphStack {
  readonly bottom: Top;
  private tableSize: number;

  /** The table's productions have one or two children. */
  constructor(
    readonly table: LrTable,
    private readonly budget: Budget,
  ) {
    this.bottom = [{ state: table.initial, position: 0, below: new Set(), hash: 0 }];
    this.tableSize = table.size;
  }

  expectedAt(top: Top): bigint {
    return top.reduce((all, { state }) => all | state.expected, 0n);
  }

  // REDUCE: an edge from v down to u, and A -> X . in v, give an edge for A down to u. With A -> W X . it goes to each below u.
  /** The top, with all the vertices that reductions lead to before one of these terminals. */
  reduce(top: Top, terminals: readonly number[], listener?: ReductionListener): Vertex[] {
    const made = new Map<LrState, Vertex>();
    const edges: Vertex[] = [];
    for (const vertex of top) for (const below of vertex.below) edges.push(vertex, below);
    let work = 0;
    const cover = ({ production, lhs }: LrItem, base: Vertex, split: number): void => {
      work++;
      listener?.(production, base.position, split);
      const vertex = this.link(made, base.state.after(lhs) as LrState, top[0].position, base);
      if (vertex) edges.push(vertex, base);
    };
    for (let at = 0; at < edges.length; at += 2) {
      const [{ state }, below] = [edges[at], edges[at + 1]];
      const items =
        terminals.length === 1
          ? state.reductionsBefore(terminals[0])
          : new Set(terminals.flatMap((own) => state.reductionsBefore(own)));
      for (const item of items) {
        if (item.lhs === NONE) continue;
        if (item.dot === 1) cover(item, below, below.position);
        else for (const base of below.below) cover(item, base, below.position);
      }
      if (work > 1000) work = this.spend(work, 0);
    }
    this.spend(work, made.size > 8 ? VERTEX_BYTES * made.size + 20 * edges.length : VERTEX_BYTES);
    return [...top, ...made.values()];
  }

  // SHIFT: each vertex that has a move on the terminal gets a vertex above it.
  /** Empty if no stack goes on. */
  shift(reduced: readonly Vertex[], terminals: readonly number[]): Top {
    const made = new Map<LrState, Vertex>();
    for (const base of reduced) {
      for (const terminal of terminals) {
        const state = base.state.after(terminal);
        if (state) this.link(made, state, base.position + 1, base);
      }
    }
    return [...made.values()];
  }

  /** The vertex of this state, if its edge to `base` is new. */
  private link(made: Map<LrState, Vertex>, state: LrState, position: number, base: Vertex): Vertex | undefined {
    let vertex = made.get(state);
    if (!vertex) {
      vertex = { state, position, below: new Set(), hash: state.id };
      made.set(state, vertex);
    } else if (vertex.below.has(base)) return undefined;
    vertex.below.add(base);
    vertex.hash = (vertex.hash + Math.imul(base.hash ^ (base.hash >>> 15), 0x85ebca6b) + 0x9e3779b1) | 0;
    return vertex;
  }

  /** Adds what the table has grown by. Returns the work that is left to count: none. */
  private spend(work: number, bytes: number): number {
    const items = this.table.size - this.tableSize;
    this.tableSize += items;
    this.budget.spend(work + 10 * items, bytes + ITEM_BYTES * items);
    return 0;
  }
}
