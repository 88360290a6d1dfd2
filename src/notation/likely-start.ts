import { GraphBuilder, reachable } from "../algebra/graph";
import type { RuleList } from "../grammar/rule-list";
import { option, quote } from "../support/errors";
import type { Source } from "./source";

const USUAL_STARTS = ["ROOT", "TOP", "START", "S1", "S", "SBARQ"];

/**
 * For a file that names no start symbol: the first rule's category. A sorted file may begin anywhere, so a usual name
 * for a sentence is taken instead, with a note, unless that category stands above it and under none.
 */
export function likelyStart(list: RuleList, source: Source): string | undefined {
  const { names, parents, firstChild, children, places } = list.view();
  if (parents.length === 0) return undefined;
  const graph = new GraphBuilder(names.length);
  parents.forEach((parent, rule) => {
    for (let at = firstChild[rule]; at < firstChild[rule + 1]; at++) graph.add(parent, children[at]);
  });
  const [first, defined] = [
    names[parents[0]],
    new Map(Array.from(new Set(parents), (symbol) => [names[symbol], symbol])),
  ];
  const usual = USUAL_STARTS.find((name) => defined.has(name));
  if (usual === undefined) return first;
  const symbol = defined.get(usual) as number;
  const isOnTop = !children.includes(parents[0]) && reachable(graph.build(), [parents[0]])[symbol];
  if (isOnTop || first === usual) return first;
  source.note(
    places.line[0],
    `the start symbol is taken to be ${quote(usual)}, and not ${quote(first)}; ${option("start")} names another`,
  );
  return usual;
}
