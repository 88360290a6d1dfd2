// Decides which entry of a file of parses belongs to which gold tree.
import type { TreebankEntry } from "../../tree/read";
import { stripTree } from "../strip";
import { SEVERAL_TREES } from "./brackets";

export type Pairing = readonly [gold: readonly TreebankEntry[], test: readonly TreebankEntry[]];

function isOneTreeALine(entries: readonly TreebankEntry[]): boolean {
  return entries.every((entry) => (entry.kind === "tree" ? entry.lastLine === entry.line : entry.kind !== "weight"));
}

/** As EVALB reads: an empty line is a sentence without a tree, and all the trees of a line are one sentence. */
function byLine(entries: readonly TreebankEntry[]): TreebankEntry[] {
  const lines: TreebankEntry[] = [];
  for (const entry of entries) {
    const last = lines.at(-1);
    if (last?.line !== entry.line || last.file !== entry.file) lines.push(entry);
    else if (last.kind === "tree" && entry.kind === "tree") {
      lines[lines.length - 1] = {
        ...last,
        tree: { ...last.tree, label: SEVERAL_TREES, children: [last.tree, entry.tree] },
      };
    }
  }
  return lines;
}

function isAnswer({ kind }: TreebankEntry): boolean {
  return kind === "tree" || kind === "none" || kind === "broken";
}

/** `parse2 -k` ends each sentence's list with a blank line. */
function firstOfEachList(entries: readonly TreebankEntry[]): TreebankEntry[] {
  const hasLists = entries.at(-1)?.kind === "blank";
  return entries.filter((entry, at) => isAnswer(entry) && !(hasLists && entries[at - 1]?.kind === "weight"));
}

/** The first reading of the two files that gives them as many sentences; failing that, the plainest. */
export function pairUp(gold: readonly TreebankEntry[], test: readonly TreebankEntry[], isEvalb: boolean): Pairing {
  if (isEvalb && isOneTreeALine(gold) && isOneTreeALine(test)) return [byLine(gold), byLine(test)];
  const [wanted, found] = [gold.filter(isAnswer), test.filter(isAnswer)];
  if (wanted.length === found.length) return [wanted, found];
  const readings: Pairing[] = [
    [wanted, isOneTreeALine(test) ? byLine(test) : found],
    [wanted, firstOfEachList(test)],
    // A tree that has only traces gives the parser no sentence.
    [wanted.filter((entry) => entry.kind !== "tree" || stripTree(entry.tree).end > 0), found],
  ];
  return readings.find((pairing) => pairing[0].length === pairing[1].length) ?? [wanted, found];
}
