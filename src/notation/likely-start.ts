import { GraphBuilder, reachable } from "../algebra/graph";
import type { RuleList } from "../grammar/rule-list";
import { option, quote, refuse } from "../support/errors";
import type { Source } from "./source";

const USUAL_STARTS = ["ROOT", "TOP", "START", "S1", "S", "SBARQ"];

/**
 * For a file that names no start symbol: the first rule's category, unless the file has a usual name for a sentence above it.
 * `isUnordered` says that the first rule means nothing in this format.
 */
export function likelyStart(list: RuleList, source: Source, isUnordered = false): string {
  const { names, parents, firstChild, children, places } = list.view();
  const builder = new GraphBuilder(names.length);
  parents.forEach((parent, rule) => {
    for (let at = firstChild[rule]; at < firstChild[rule + 1]; at++) builder.add(parent, children[at]);
  });
  const graph = builder.build();
  const defined = [...new Set(parents)];
  const [first] = defined;
  const isTop = (symbol: number): boolean => !children.includes(symbol);
  const reaches = (from: number, to: number): boolean => reachable(graph, [from])[to] === 1;
  const [usual] = USUAL_STARTS.flatMap((name) =>
    defined.filter((symbol) => names[symbol] === name && (name !== "S1" || isTop(symbol))),
  );
  if (usual === undefined || usual === first) return names[first];
  const goesDown = reaches(first, usual);
  const goesUp = reaches(usual, first);
  if (goesDown && !goesUp) return names[first];
  const isSorted = defined.every((symbol, at) => at === 0 || names[defined[at - 1]] <= names[symbol]);
  if (isUnordered || (goesUp && !goesDown) || (isSorted && defined.length > 2)) return names[usual];
  const both = `${quote(names[first])} or ${quote(names[usual])}`;
  return refuse(`the start symbol could be ${both}; name it with ${option("start")}, or in a line "%start S"`, {
    file: source.file,
    line: places.line[0],
  });
}
