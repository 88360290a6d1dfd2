// A category's automaton, beside what compiling gained.
import type { GrammarStats } from "../../src/index";
import { byId, html, note, svg } from "../dom";
import { formatCount } from "../numbers";
import type { AutomatonPicture, Parts, Point } from "../protocol";
import { zoomable } from "./zoom";

const RADIUS = 16;

/** A curve that runs level through each inner point, so that an arc's label sits on it. */
function pathThrough(points: readonly Point[]): string {
  const curves = points.slice(1).map((to, at) => {
    const from = points[at];
    const middle = (from.x + to.x) / 2;
    if (at === 0) return `Q${middle} ${to.y} ${to.x} ${to.y}`;
    if (at === points.length - 2) return `Q${middle} ${from.y} ${to.x} ${to.y}`;
    return `C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
  });
  return `M${points[0].x} ${points[0].y}${curves.join("")}`;
}

function drawAutomaton({ width, height, states, arcs }: AutomatonPicture, category: string): SVGElement {
  const arrow = svg(
    "marker",
    { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: "auto" },
    [svg("path", { d: "M0 0L8 4L0 8z" })],
  );
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  return svg("svg", { ...size, class: "automaton", role: "img", "aria-label": `The automaton of ${category}` }, [
    arrow,
    ...arcs.map(({ points }) => svg("path", { class: "arc", d: pathThrough(points), "marker-end": "url(#arrow)" })),
    ...arcs.flatMap(({ x, y, label, width }) => [
      svg("rect", { x: x - width / 2, y: y - 8, width, height: 16 }),
      svg("text", { x, y }, [label]),
    ]),
    ...states.map(({ id, x, y, final }) =>
      svg("g", { class: id === 0 ? "state start" : "state", transform: `translate(${x} ${y})` }, [
        svg("circle", { r: RADIUS }),
        final !== undefined && svg("circle", { r: RADIUS - 3 }),
        svg("text", {}, [String(id)]),
        Boolean(final) && svg("text", { y: RADIUS + 9 }, [final]),
      ]),
    ),
  ]);
}

function statsTable(stats: GrammarStats): HTMLElement {
  const figures = {
    rules: stats.rules,
    categories: stats.categories,
    words: stats.words,
    "dotted rules": stats.dottedRules,
    "trie states": stats.trieStates,
    "minimal states": stats.states,
    arcs: stats.arcs,
    bytes: stats.bytes,
    "ms to compile": stats.compileMilliseconds,
  };
  const rows = Object.entries(figures).flatMap(([name, figure]) => [
    html("dt", {}, [name]),
    html("dd", {}, [formatCount(figure)]),
  ]);
  return html("dl", {}, rows);
}

export function showAutomaton({ stats, categories, category, picture, arcCount }: Parts["automaton"]): Node[] {
  const options = document.createDocumentFragment();
  for (const name of categories) options.append(new Option(name, name, false, name === category));
  byId("category").replaceChildren(options);
  byId("category").hidden = category === undefined;
  const drawing = html("div", { class: "drawing" }, [
    arcCount > picture.arcs.length &&
      note(`The ${picture.arcs.length} likeliest of its ${formatCount(arcCount)} arcs.`),
    category === undefined
      ? note("There is no automaton: each rule is a single word, or is in no tree.")
      : zoomable("Automaton", drawAutomaton(picture, category)),
  ]);
  return [drawing, statsTable(stats)];
}
