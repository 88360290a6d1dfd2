// Counting trees, and finding where they differ.
import { entryOf, type Mutable } from "../support/collections";
import { LimitError } from "../support/errors";
import type { Forest } from "./forest";
import type { Item, PackedForest } from "./packed";

/** Smaller counts cost nothing beside their edges. */
const LARGE = 2n ** 4096n;
/** JavaScript's integers end at 128 MB, and printing one of that size would take hours. */
const MOST_COUNT_BYTES = 2 ** 22;

function bytesOf(count: bigint): number {
  return count.toString(16).length / 2;
}

/** With empty constituents, each rule can square the count. */
function spendOnProduct({ budget }: PackedForest, left: bigint, right: bigint): void {
  const bytes = bytesOf(left) + bytesOf(right);
  budget.spend(bytes);
  if (bytes > MOST_COUNT_BYTES)
    throw new LimitError("the number of trees has more than the limit of ten million digits", "maxWork", 0);
}

/**
 * Evaluates the items below `root`, children first, as a sum over edges of a product over children. `isLeaf` items
 * count 1. Returns false if it meets a cycle.
 */
function sumOfProducts(
  forest: PackedForest,
  root: Item,
  counts: Map<Item, bigint>,
  isLeaf: (item: Item) => boolean,
): boolean {
  const countOf = (item?: Item): bigint | undefined => (!item || isLeaf(item) ? 1n : counts.get(item));
  const path = [{ item: root, edges: forest.edgesOf(root), sum: 0n }];
  const onPath = new Set([root]);
  while (path.length > 0) {
    const top = path[path.length - 1];
    const edge = top.edges.at(-1);
    if (!edge) {
      counts.set(top.item, top.sum);
      if (top.sum > LARGE) forest.budget.spend(0, bytesOf(top.sum));
      onPath.delete(top.item);
      path.pop();
      continue;
    }
    const left = countOf(edge.left);
    const right = countOf(edge.right);
    if (left !== undefined && right !== undefined) {
      if (left > LARGE && right > LARGE) spendOnProduct(forest, left, right);
      top.sum += left * right;
      top.edges.pop();
      continue;
    }
    const child = (left === undefined ? edge.left : edge.right) as Item;
    if (onPath.has(child)) return false;
    onPath.add(child);
    path.push({ item: child, edges: forest.edgesOf(child), sum: 0n });
  }
  return true;
}

/** Every item of the forest has a tree, so any cycle in it can be taken any number of times. */
export function countTrees(forest: PackedForest): bigint | "infinite" {
  const { root } = forest;
  if (root.weight === Infinity) return 0n;
  const counts = new Map<Item, bigint>();
  return sumOfProducts(forest, root, counts, () => false) ? (counts.get(root) as bigint) : "infinite";
}

/** A constituent that can be built in more than one way. */
export interface Ambiguity {
  readonly label: string;
  readonly start: number;
  readonly end: number;
  /** The number of different rows of children that it can have, whatever is inside them. */
  readonly ways: bigint | "infinite";
}

/** The ambiguous constituents of the sentence's trees, shortest first. */
export function findAmbiguities(
  forest: Forest,
  labels: readonly (string | undefined)[],
  names: readonly string[],
): Ambiguity[] {
  const { root, image } = forest;
  const items = new Set(root.weight < Infinity ? [root] : []);
  for (const item of items) {
    for (const { left, right } of forest.edgesOf(item)) for (const child of [left, right]) if (child) items.add(child);
  }
  const isWord = ({ node }: Item): boolean => node >= image.categoryCount && node < image.symbolCount;
  const isShown = (item: Item): boolean => labels[item.node] !== undefined || isWord(item);
  const counts = new Map<Item, bigint>();
  const found = new Map<string, Mutable<Ambiguity>>();
  for (const item of items) {
    if (isWord(item) || !(isShown(item) || item === root)) continue;
    const ways: Ambiguity["ways"] = sumOfProducts(forest, item, counts, isShown)
      ? (counts.get(item) as bigint)
      : "infinite";
    const label = labels[item.node] ?? names[item.node];
    // Categories that share a label are one constituent to the user: the most ambiguous speaks for them.
    const entry = entryOf<string, Mutable<Ambiguity>>(found, `${item.from} ${item.to} ${label}`, () => ({
      label,
      start: item.from,
      end: item.to,
      ways,
    }));
    if (entry.ways !== "infinite" && (ways === "infinite" || ways > entry.ways)) entry.ways = ways;
  }
  return [...found.values()]
    .filter(({ ways }) => ways !== 1n)
    .sort((a, b) => a.end - a.start - (b.end - b.start) || a.start - b.start);
}
