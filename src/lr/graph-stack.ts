// Tomita's (1985) graph-structured stack: all the stacks of an LR parser at once. Stacks that are in one state at one position
// share their top, so a vertex may have several below it. While there is one stack and one move, this is a plain LR parser.
//
// A reduction walks down from a vertex, one edge for each child. With empty rules it can pass a vertex of the position at
// hand, which may get more edges later. So a walk stays noted at such a vertex, and goes down each new edge too.
//
// A finished position never changes, so any earlier top can be gone on from again, as recovery from errors does.

import { SHIFT } from "../forest/derivation";
import type { LrItem, TerminalSet } from "../grammar/lr-items";
import type { Budget } from "../support/budget";
import { NONE } from "../support/groups";
import type { LrState, LrTable } from "./lr-table";

export class Vertex {
  /** Its other edges: by the vertex below, what that edge's symbol was made of. */
  more?: Map<Vertex, number> = undefined;
  /** The next vertex that the same token led to. A *top* is the first of those. */
  sibling?: Vertex = undefined;
  /** The same for vertices with the same stacks of states under them. */
  hash: number;

  constructor(
    readonly state: LrState,
    readonly position: number,
    readonly below: Vertex | undefined,
    /** What a `Builder` returned for the symbol between the two; SHIFT for a token. */
    readonly built: number,
  ) {
    this.hash = below ? hashOver(state.id, below) : 0;
  }

  get allBelow(): Vertex[] {
    return this.below ? [this.below, ...(this.more?.keys() ?? [])] : [];
  }
}

function hashOver(hash: number, below: Vertex): number {
  return (hash + Math.imul(below.hash ^ (below.hash >>> 15), 0x85ebca6b) + 0x1e3779b1) & 0x3fffffff;
}

export function verticesOf(top: Vertex): Vertex[] {
  const vertices: Vertex[] = [];
  for (let vertex: Vertex | undefined = top; vertex; vertex = vertex.sibling) vertices.push(vertex);
  return vertices;
}

/** The vertex on which the innermost unfinished constituent began. */
export function baseOf(top: Vertex): Vertex {
  let base = top;
  for (let count = top.state.depth; count > 0; count--) base = base.below as Vertex;
  return base;
}

/** Is told of each reduction. */
export interface Builder {
  /** `children` are what was built for each, the last first. The last child begins at `split`. */
  build(item: LrItem, from: number, split: number, children: readonly number[]): number;
  /** Says that the same symbol was found over the same words in another way. */
  merge(first: number, other: number): void;
}

/** A reduction on its way down, with the children that it has passed. */
interface Walk {
  readonly item: LrItem;
  readonly children: readonly number[];
  readonly split: number;
}

const NO_BUILDER: Builder = { build: () => SHIFT, merge(): void {} };
const EDGE_BYTES = 60;
const ITEM_BYTES = 120;

export class GraphStack {
  builder = NO_BUILDER;
  private tableSize: number;
  private readonly children: number[] = [];

  constructor(
    readonly table: LrTable,
    private readonly budget: Budget,
  ) {
    this.tableSize = table.size;
  }

  /** A stack on the same table that builds nothing, for trying things out. */
  get trial(): GraphStack {
    return new GraphStack(this.table, this.budget);
  }

  bottom(category: number): Vertex {
    return new Vertex(this.table.initial(category), 0, undefined, SHIFT);
  }

  expectedAt(top: Vertex): TerminalSet {
    let { expected } = top.state;
    for (let other = top.sibling; other; other = other.sibling)
      expected = this.table.items.unionOfTwo(expected, other.state.expected);
    return expected;
  }

  /** The top after a token that is any of these terminals. Undefined if no stack goes on. */
  advance(top: Vertex, terminals: readonly number[]): Vertex | undefined {
    if (terminals.length !== 1 || top.sibling) return this.shift(this.reduce(top, terminals), terminals);
    const vertex = this.reduceAlone(top, terminals[0]);
    const { shift } = vertex.state.onlyMove(terminals[0]);
    if (shift !== undefined) return new Vertex(shift, top.position + 1, vertex, SHIFT);
    return this.shift(this.reduce(vertex, terminals), terminals);
  }

  /** Reduces a top of one vertex for as long as there is no choice, which is most of the work for most texts. */
  reduceAlone(top: Vertex, terminal: number): Vertex {
    const { children, builder } = this;
    const { position } = top;
    // Of a chain of reductions, only the last needs a vertex.
    let vertex: Vertex | undefined = top;
    let { state, below, built } = top;
    for (
      let item = top.more ? undefined : state.onlyMove(terminal).reduce;
      item !== undefined;
      item = state.onlyMove(terminal).reduce
    ) {
      let base = item.dot === 0 ? (vertex ?? new Vertex(state, position, below, built)) : (below as Vertex);
      let count = 1;
      for (children[0] = built; count < item.dot && !base.more; base = base.below as Vertex)
        children[count++] = base.built;
      if (count < item.dot) break;
      built = builder.build(item, base.position, below?.position ?? 0, children);
      state = base.state.after(item.lhs) as LrState;
      below = base;
      vertex = undefined;
    }
    return vertex ?? new Vertex(state, position, below, built);
  }

  // REDUCE: A -> X Y . in v, and edges for Y and X from v down to u, give an edge for A down to u.
  /** The top, with all the vertices that reductions lead to before one of these terminals. */
  reduce(top: Vertex, terminals: readonly number[]): Vertex[] {
    const { position } = top;
    const all = verticesOf(top);
    const open = new Map<LrState, { readonly vertex: Vertex; readonly walks: Walk[] }>();
    const agenda: (Vertex | Walk)[] = [];
    const goDown = ({ item, children, split }: Walk, below: Vertex, built: number): void => {
      agenda.push(below, { item, children: [...children, built], split: children.length > 0 ? split : below.position });
    };
    const begin = (vertex: Vertex): void => {
      const { state } = vertex;
      open.set(state, { vertex, walks: [] });
      const items =
        terminals.length === 1
          ? state.reductionsBefore(terminals[0])
          : new Set(terminals.flatMap((own) => state.reductionsBefore(own)));
      for (const item of items) if (item.lhs !== NONE) agenda.push(vertex, { item, children: [], split: position });
    };
    all.forEach(begin);
    let work = 0;
    let edges = 0;
    while (agenda.length > 0) {
      const walk = agenda.pop() as Walk;
      const vertex = agenda.pop() as Vertex;
      if (++work % 1024 === 0) this.spend(1024, 0);
      if (walk.children.length < walk.item.dot) {
        const own = vertex.position === position ? open.get(vertex.state) : undefined;
        if (own?.vertex === vertex) own.walks.push(walk);
        goDown(walk, vertex.below as Vertex, vertex.built);
        if (vertex.more) for (const [below, built] of vertex.more) goDown(walk, below, built);
        continue;
      }
      const state = vertex.state.after(walk.item.lhs) as LrState;
      const built = this.builder.build(walk.item, vertex.position, walk.split, walk.children);
      const above = open.get(state);
      const rival = above?.vertex.below === vertex ? above.vertex.built : above?.vertex.more?.get(vertex);
      if (rival !== undefined) this.builder.merge(rival, built);
      else if (!above) begin(all[all.push(new Vertex(state, position, vertex, built)) - 1]);
      else {
        link(above.vertex, vertex, built);
        edges++;
        for (const waiting of above.walks) goDown(waiting, vertex, built);
      }
    }
    this.spend(work % 1024, EDGE_BYTES * (edges + (all.length > 8 ? 2 * all.length : 0)));
    return all;
  }

  // SHIFT: each vertex that has a move on the terminal gets a vertex above it.
  shift(reduced: readonly Vertex[], terminals: readonly number[]): Vertex | undefined {
    const made = new Map<LrState, Vertex>();
    let top: Vertex | undefined;
    for (const base of reduced) {
      for (const terminal of terminals) {
        const state = base.state.after(terminal);
        if (!state) continue;
        const known = made.get(state);
        if (known) link(known, base, SHIFT);
        else {
          const vertex = new Vertex(state, base.position + 1, base, SHIFT);
          vertex.sibling = top;
          top = vertex;
          made.set(state, vertex);
        }
      }
    }
    return top;
  }

  /** Counts this work, and what the table has grown by. */
  spend(work: number, bytes: number): void {
    const items = this.table.size - this.tableSize;
    this.tableSize += items;
    this.budget.spend(work + 10 * items, bytes + ITEM_BYTES * items);
  }
}

function link(vertex: Vertex, below: Vertex, built: number): void {
  vertex.more ??= new Map();
  vertex.more.set(below, built);
  vertex.hash = hashOver(vertex.hash, below);
}
