// Lays a category's automaton out from left to right.
import { graphlib, layout } from "@dagrejs/dagre";
import type { AutomatonView } from "../src/index";
import type { AutomatonPicture } from "./protocol";

/** A larger picture could not be read, and would take seconds to lay out. */
const MOST_ARCS = 20;
const STATE_SIZE = 34;
const CHARACTER_WIDTH = 7.5;

type Arc = AutomatonView["states"][number]["arcs"][number] & { readonly source: number };

function weighted(name: string, weight: number): string {
  return weight === 0 ? name : `${name}/${Number(weight.toFixed(2))}`;
}

/** The arcs of the lightest rules. Weights are pushed, so the lightest way through an arc is known on reaching it. */
function lightestArcs({ states }: AutomatonView): Arc[] {
  const distances = states.map((_, state) => (state === 0 ? 0 : Infinity));
  const arcs = states.flatMap((state, source) =>
    state.arcs.map((arc) => {
      const through = distances[source] + arc.weight;
      distances[arc.target] = Math.min(distances[arc.target], through);
      return { ...arc, source, through };
    }),
  );
  return arcs.sort((a, b) => a.through - b.through).slice(0, MOST_ARCS);
}

export function pictureOf(automaton: AutomatonView | undefined): AutomatonPicture {
  if (!automaton) return { width: 0, height: 0, states: [], arcs: [] };
  const arcs = lightestArcs(automaton);
  const ids = [...new Set([0, ...arcs.flatMap(({ source, target }) => [source, target])])];
  // Arcs that fan out widely need room, or they would run too steeply.
  const fanOut = Math.max(...ids.map((id) => arcs.filter(({ source }) => source === id).length));
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", nodesep: 22, edgesep: 10, ranksep: 30 + 14 * fanOut, marginx: 16, marginy: 16 });
  for (const id of ids) graph.setNode(String(id), { width: STATE_SIZE, height: STATE_SIZE });
  const labels = arcs.map(({ symbol, isWord, weight }) => weighted(isWord ? `'${symbol}'` : symbol, weight));
  arcs.forEach(({ source, target }, at) => {
    const size = { width: CHARACTER_WIDTH * labels[at].length + 6, height: 16, labelpos: "c" };
    graph.setEdge(String(source), String(target), size, String(at));
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    states: ids.map((id) => {
      const { x, y } = graph.node(String(id));
      const { final } = automaton.states[id];
      return { id, x, y, final: final === undefined ? undefined : weighted("", final) };
    }),
    arcs: arcs.map(({ source, target }, at) => {
      const { x, y, points, width = 0 } = graph.edge(String(source), String(target), String(at));
      return { label: labels[at], x, y, points, width };
    }),
  };
}
