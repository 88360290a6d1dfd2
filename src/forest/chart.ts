import type { Budget } from "../support/budget";
/** What a forest asks of a filled chart, whichever engine filled it. Spans cover at least one word. */
export interface Chart {
  /** Whether its weights are totals, and not those of lightest derivations on the grid. */
  readonly isSum: boolean;
  /** For a span whose rule has wishes: the weight of the node's chains that grant those with these bits. */
  layerWeight(from: number, to: number, node: number, needs: number): number;
  /** A handle for the span, so that many nodes can be looked up in it cheaply. */
  span(from: number, to: number): number;
  /**
   * The node's inside weight; Infinity if it does not cover the span. Exact for every node of a whole parse, but may be Infinity in
   * place of one above `heaviest`.
   */
  weightIn(span: number, node: number, heaviest?: number): number;
  /** May skip, from `first` on, those of the target's steps that cannot join the two spans within `heaviest`. */
  nextStep(leftSpan: number, rightSpan: number, target: number, first: number, heaviest: number): number;
  /**
   * The latest position before `before` that may split the span in two, or `from` if there is none. It may skip those at
   * which none of the target's steps is within `heaviest`.
   */
  previousSplit(from: number, to: number, before: number, target: number, heaviest: number): number;
  /** Makes any items under this one that were left out, before its edges are looked for. Says whether there were any. */
  unfold(from: number, to: number, node: number): boolean;
}

/** A chart that holds a sentence. */
export interface Filled {
  readonly chart: Chart;
  /** What filling it has cost. */
  readonly budget: Budget;
  /** If there is one, trees that are heavier may be missing. */
  readonly horizon?: number;
  /** An engine may reuse its chart. This fills it again, if another sentence has taken the place of this one. */
  restore(): void;
}

/** An item of a chart, for people to read. */
export interface ChartItem {
  /** The position where the item begins, counted in words from 0. */
  readonly start: number;
  /** The position where it ends: its column. */
  readonly end: number;
  /** A dotted rule such as `S -> NP . VP`, an automaton's state such as `S:1`, or a finished category. */
  readonly label: string;
  /** The weight of its lightest derivation, with as much of its rule's weight as is known by then. */
  readonly weight: number;
  /** The step that made it. */
  readonly step: "predict" | "scan" | "attach";
}

/** A chart that can list what it built, column by column. */
export interface ListedChart extends Chart {
  items(): Iterable<ChartItem>;
}
