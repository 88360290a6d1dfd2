// What the page asks of its worker, and what it gets back.
import type { ChartItem, Failure, GrammarStats, NextWords, Problem, Split, Surprisal } from "../src/index";

/** All that the user has chosen. */
export interface Request {
  readonly grammar: string;
  /** A hint at the format. */
  readonly file?: string;
  readonly split: Split;
  readonly anyStart: boolean;
  readonly sentence: string;
  /** Of the tree to show; the best has 0. */
  readonly rank: number;
  /** Whose automaton to draw. */
  readonly category?: string;
}

export interface ChartColumn {
  readonly count: number;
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
  grammar: { readonly problems: readonly Problem[]; readonly isUsable: boolean };
  tree:
    | { readonly words: readonly string[]; readonly failure: Failure }
    | {
        readonly svg: string;
        readonly text: string;
        readonly weight: number;
        readonly rank: number;
        readonly hasNext: boolean;
      };
  next: NextWords & { /** The part of the sentence that they follow. */ readonly prefix: string };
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
    readonly flat: readonly ChartColumn[] | string;
    readonly fsa: readonly ChartColumn[] | string;
  };
}

export type Part = keyof Parts;

export type Reply =
  /** The worker has taken up the latest request, and will send these parts anew. */
  | { readonly kind: "started"; readonly stale: readonly Part[] }
  | { [Name in Part]: { readonly kind: "part"; readonly part: Name; readonly value: Parts[Name] } }[Part]
  | { readonly kind: "refused"; readonly part: Part; readonly message: string }
  | { readonly kind: "done" };
