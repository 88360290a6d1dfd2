// Decides which entry of a file of parses belongs to which gold tree.

import { entryOf } from "../../support/collections";
import type { Tree } from "../../tree/tree";
import type { TreebankEntry } from "../read";
import type { TreeStore } from "../store";
import { stripTree } from "../strip";
import { SEVERAL_TREES } from "./brackets";

/** An entry whose tree, if it has one, is packed away until it is asked for. */
export interface StoredEntry extends Pick<TreebankEntry, "kind" | "file" | "line"> {
  readonly lastLine?: number;
  readonly tree?: () => Tree;
}

export function stored(entry: TreebankEntry, store: TreeStore): StoredEntry {
  const { kind, file, line } = entry;
  return kind === "tree"
    ? { kind, file, line, lastLine: entry.lastLine, tree: store.get.bind(store, store.add(entry.tree)) }
    : { kind, file, line };
}

export type Pairing = readonly [gold: readonly StoredEntry[], test: readonly StoredEntry[]];

function isOneTreeALine(entries: readonly StoredEntry[]): boolean {
  return entries.every((entry) => (entry.kind === "tree" ? entry.lastLine === entry.line : entry.kind !== "weight"));
}

/** As EVALB reads: an empty line is a sentence without a tree, and all the trees of a line are one sentence. */
function byLine(entries: readonly StoredEntry[]): StoredEntry[] {
  const lines: StoredEntry[] = [];
  const further = new Map<StoredEntry, (() => Tree)[]>();
  for (const entry of entries) {
    const last = lines.at(-1);
    if (last?.line !== entry.line || last.file !== entry.file) lines.push(entry);
    else if (last.tree && entry.tree) entryOf(further, last, () => []).push(entry.tree);
  }
  return lines.map((entry) => {
    const first = entry.tree;
    const others = further.get(entry);
    if (!first || !others) return entry;
    return {
      ...entry,
      tree: () => ({ ...first(), label: SEVERAL_TREES, children: [first, ...others].map((tree) => tree()) }),
    };
  });
}

function isAnswer({ kind }: StoredEntry): boolean {
  return kind === "tree" || kind === "none" || kind === "broken";
}

/** `parse2 -k` ends each sentence's list with a blank line. */
function firstOfEachList(entries: readonly StoredEntry[]): StoredEntry[] {
  const hasLists = entries.at(-1)?.kind === "blank";
  return entries.filter((entry, at) => isAnswer(entry) && !(hasLists && entries[at - 1]?.kind === "weight"));
}

/** The first reading of the two files that gives them as many sentences; failing that, the plainest. */
export function pairUp(gold: readonly StoredEntry[], test: readonly StoredEntry[], isEvalb: boolean): Pairing {
  if (isEvalb && isOneTreeALine(gold) && isOneTreeALine(test)) return [byLine(gold), byLine(test)];
  const wanted = gold.filter(isAnswer);
  const found = test.filter(isAnswer);
  if (wanted.length === found.length) return [wanted, found];
  const readings: Pairing[] = [
    [wanted, isOneTreeALine(test) ? byLine(test) : found],
    [wanted, firstOfEachList(test)],
    // A tree that has only traces gives the parser no sentence.
    [wanted.filter((entry) => !entry.tree || stripTree(entry.tree()).end > 0), found],
  ];
  return readings.find((pairing) => pairing[0].length === pairing[1].length) ?? [wanted, found];
}
