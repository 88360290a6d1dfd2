// What the page asks of its worker, and what it gets back.
import type { ChartItem, GrammarFormat, GrammarStats, Problem, Split, Surprisal, WeightReading } from "../src/index";

/** All that the user has chosen. */
export interface Work {
  readonly grammar: string;
  /** A compiled grammar or a learned model, in place of the text. `ENGLISH` has no bytes until they are loaded. */
  readonly model?: string;
  readonly bytes?: Blob;
  /** A hint at the format. */
  readonly file?: string;
  readonly format?: GrammarFormat;
  readonly weights?: WeightReading;
  readonly start?: string;
  readonly anyStart?: boolean;
  readonly split?: Split;
  readonly sentence: string;
  /** Of the tree to show; the best has 0. */
  readonly rank?: number;
  readonly column?: number;
  /** Whose automaton to draw. */
  readonly category?: string;
}

export const ENGLISH = "english";

export interface Request extends Work {
  /** In the sentence. */
  readonly cursor: number;
  /** How many of the column's items to list. */
  readonly itemCount: number;
}

/** A range of the sentence. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Fault extends Range {
  readonly message: string;
  readonly line?: number;
}

export interface ChartColumn {
  readonly count: number;
  /** In all columns. */
  readonly total: number;
  /** The first of them. */
  readonly items: readonly ChartItem[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface AutomatonPicture {
  readonly width: number;
  readonly height: number;
  readonly states: readonly (Point & { readonly id: number; readonly final?: string })[];
  readonly arcs: readonly (Point & {
    readonly label: string;
    readonly width: number;
    readonly points: readonly Point[];
  })[];
}

/** The answer comes in parts, in this order, each as soon as it is ready. */
export interface Parts {
  grammar: { readonly problems: readonly Problem[]; readonly isUsable: boolean; readonly format?: string };
  tree: {
    readonly faults: readonly Fault[];
    readonly parse?: {
      readonly svg: string;
      readonly latex: string;
      readonly text: string;
      readonly weight: number;
      readonly rank: number;
      readonly hasNext: boolean;
    };
  };
  /** A choice replaces the range. One without `text` stands for many words, or for the end. */
  next: Range & {
    readonly before: string;
    readonly choices: readonly { readonly name: string; readonly text?: string; readonly probability?: number }[];
  };
  surprisal: readonly Surprisal[];
  automaton: {
    readonly stats: GrammarStats;
    readonly categories: readonly string[];
    readonly category?: string;
    readonly picture: AutomatonPicture;
    readonly arcCount: number;
  };
  inside: number;
  count: bigint | "infinite";
  chart: {
    readonly words: readonly string[];
    readonly column: number;
    readonly flat: ChartColumn | string;
    readonly fsa: ChartColumn | string;
    /** All items of both engines. */
    readonly csv: Blob;
  };
}

export type Part = keyof Parts;

export type Reply =
  /** The worker has taken up the latest request, and will send these parts anew. */
  | { readonly kind: "started"; readonly stale: readonly Part[] }
  | { [Name in Part]: { readonly kind: "part"; readonly part: Name; readonly value: Parts[Name] } }[Part]
  | { readonly kind: "refused"; readonly part: Part; readonly message: string }
  | { readonly kind: "done" };
