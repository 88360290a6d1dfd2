// A tree as PARSEVAL (Black et al. 1991) sees it: tagged words, and labelled brackets over them.
import { entryOf, type Mutable } from "../../support/collections";
import { isLeaf, isTag, type Leaf, type Tree } from "../../tree/tree";
import { withoutIndices } from "../strip";

export interface Bracket {
  readonly label: string;
  readonly start: number;
  readonly end: number;
}

/** The label of a node that only holds the pieces of a parse together. No file can give a node this label. */
export const SEVERAL_TREES = "several trees";

/** The nodes above the tags that cover a word that is kept, each before its children, with labels cut as EVALB cuts. */
export function bracketsOf(tree: Tree, isKept: readonly boolean[], keepsFunctionTags: boolean): Bracket[] {
  const brackets: Mutable<Bracket>[] = [];
  // A bracket waits behind its children, to be closed.
  const waiting: (Tree | Leaf | { readonly closes: Mutable<Bracket> })[] = [tree];
  let word = 0;
  let position = 0;
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if ("closes" in node) node.closes.end = position;
    else if (isLeaf(node) || isTag(node)) position += Number(isKept[word++]);
    else {
      const label = keepsFunctionTags ? withoutIndices(node.label) : node.label.replace(/[-=].*/, "");
      const bracket = { label, start: position, end: position };
      brackets.push(bracket);
      waiting.push({ closes: bracket });
      for (const child of node.children.toReversed()) waiting.push(child);
    }
  }
  return brackets.filter(({ label, start, end }) => start < end && label !== SEVERAL_TREES);
}

/** The gold brackets that find a partner: each takes the first test bracket that fits and is still free. */
export function matchBrackets(
  gold: readonly Bracket[],
  test: readonly Bracket[],
  fits: (gold: string, test: string) => boolean,
): Bracket[] {
  // Kept last first, so that a partner is taken from the end.
  const free = new Map<string, string[]>();
  for (const { label, start, end } of test.toReversed()) entryOf(free, `${start} ${end}`, () => []).push(label);
  return gold.filter(({ label, start, end }) => {
    const labels = free.get(`${start} ${end}`) ?? [];
    const partner = labels.findLastIndex((other) => fits(label, other));
    return partner >= 0 && labels.splice(partner, 1);
  });
}

/** The number of test brackets that overlap a gold one without nesting. */
export function countCrossing(gold: readonly Bracket[], test: readonly Bracket[], wordCount: number): number {
  // If any gold bracket around a boundary crosses a bracket that ends there, the innermost one does.
  const innermost: (Bracket | undefined)[] = [];
  const open: Bracket[] = [];
  for (let boundary = 0, next = 0; boundary <= wordCount; boundary++) {
    while ((open.at(-1)?.end ?? Infinity) <= boundary) open.pop();
    innermost.push(open.at(-1));
    while (gold[next]?.start === boundary) open.push(gold[next++]);
  }
  const crosses = ({ start, end }: Bracket): boolean =>
    (innermost[start]?.end ?? end) < end || (innermost[end]?.start ?? start) > start;
  return test.filter(crosses).length;
}
