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
  readonly ignoreFeatures?: boolean;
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

/** A request whose `sentence` is the one at the cursor, where the editor has running text. */
export interface Focus extends Request {
  /** All that the editor has, and where the sentence begins in that. */
  readonly text: string;
  readonly offset: number;
}

/** A range of the editor's text. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Fault extends Range {
  readonly message: string;
  readonly line?: number;
}

/** It puts its `text` in place of the range. One without that stands for many words, or for the end. */
export interface Choice extends Range {
  readonly name: string;
  readonly text?: string;
  readonly probability?: number;
}

/** What may be typed at a cursor in a text. */
export interface Offer {
  readonly text: string;
  readonly cursor: number;
  readonly before: string;
  readonly choices: readonly Choice[];
}

export interface Picture {
  readonly svg: string;
  readonly latex: string;
  /** For those who cannot see it. */
  readonly text: string;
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
    /** For each sentence that has a tree. */
    readonly pictures: readonly { readonly phrases: Picture; readonly arcs?: Picture }[];
    /** What the trees and figures need said of them. */
    readonly notes: readonly string[];
    /** Of the sentence at the cursor, unless it is faulty. Under a learned model, a weight is no probability. */
    readonly figures?: {
      readonly weight: number;
      readonly isProbability: boolean;
      readonly rank: number;
      readonly hasNext: boolean;
    };
  };
  next: Offer;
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
    /** The categories that have an automaton. */
    readonly automata: readonly string[];
    /** All items of each engine that has not too many. */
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
