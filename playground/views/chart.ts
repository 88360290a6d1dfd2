// One column of the chart at a time, as dotted rules and as automaton states.
import { button, html, note, saveButton } from "../dom";
import { formatBits, formatCount } from "../numbers";
import type { ChartColumn, Parts } from "../protocol";

const COLUMNS_SHOWN = 300;

const LEGENDS = {
  "Dotted rules": "In S -> NP . VP, the children before the dot have been found.",
  "Automaton states":
    "S:1 is state 1 of the automaton of S, drawn below: all the rules of S that can go on alike. A bare S is finished.",
};

export interface ChartControls {
  choose(column: number): void;
  showMore(): void;
}

function itemTable(
  title: keyof typeof LEGENDS,
  column: ChartColumn | string,
  { showMore }: ChartControls,
): HTMLElement {
  if (typeof column === "string") return html("div", {}, [html("h3", {}, [title]), note(column)]);
  const { count, total, items } = column;
  const row = (tag: "th" | "td", cells: readonly string[]): HTMLElement =>
    html(
      "tr",
      {},
      cells.map((cell) => html(tag, {}, [cell])),
    );
  const rows = items.map(({ start, label, weight, step }) =>
    row("td", [String(start), label, formatBits(weight), step]),
  );
  return html("div", {}, [
    html("h3", {}, [title, " ", html("small", {}, [`${formatCount(count)} here, ${formatCount(total)} in all`])]),
    html("div", { class: "scroll items", tabindex: 0, role: "group", "aria-label": title }, [
      html("table", {}, [row("th", ["from", "item", "bits", "step"]), ...rows]),
    ]),
    count > items.length &&
      button({ class: "more" }, [`Show more of the other ${formatCount(count - items.length)}`], showMore),
    note(LEGENDS[title]),
  ]);
}

export function showChart({ words, column, flat, fsa, csv }: Parts["chart"], controls: ChartControls): Node[] {
  const tabs = ["start", ...words.slice(0, COLUMNS_SHOWN)].map((word, at) =>
    button(
      { id: `column-${at}`, class: "chip", "aria-pressed": String(at === column) },
      [html("small", {}, [String(at)]), ` ${word}`],
      () => controls.choose(at),
    ),
  );
  return [
    html("div", { class: "chips", role: "group", "aria-label": "Column" }, tabs),
    html("div", { class: "halves" }, [
      itemTable("Dotted rules", flat, controls),
      itemTable("Automaton states", fsa, controls),
    ]),
    html("div", { class: "tools" }, [saveButton("Save the chart", "chart.csv", csv)]),
  ];
}
