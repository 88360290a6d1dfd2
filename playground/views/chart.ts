// One column of the chart at a time, as dotted rules and as automaton states.
import { button, html, note, saveButton } from "../dom";
import { formatBits, formatCount } from "../numbers";
import type { ChartColumn, Parts } from "../protocol";

const COLUMNS_SHOWN = 300;

export interface ChartControls {
  choose(column: number): void;
  showMore(): void;
  draw(category: string): void;
}

/** `id` is of its scrolling part. */
function itemTable(
  title: string,
  id: string,
  column: ChartColumn | string,
  cellOf: (label: string) => Node | string,
  showMore: () => void,
): HTMLElement {
  if (typeof column === "string") return html("div", {}, [html("h3", {}, [title]), note(column)]);
  const { count, total, items } = column;
  const row = (tag: "th" | "td", cells: readonly (Node | string)[]): HTMLElement =>
    html(
      "tr",
      {},
      cells.map((cell) => html(tag, {}, [cell])),
    );
  const rows = items.map(({ start, label, weight, step }) =>
    row("td", [String(start), cellOf(label), formatBits(weight), step]),
  );
  return html("div", {}, [
    html("h3", {}, [title, " ", html("small", {}, [`${formatCount(count)} here, ${formatCount(total)} in all`])]),
    html("div", { id, class: "scroll items", tabindex: 0, role: "group", "aria-label": title }, [
      html("table", {}, [row("th", ["from", "item", "bits", "step"]), ...rows]),
    ]),
    count > items.length &&
      button(
        { id: `more-${id}`, class: "more", "data-heir": id },
        [`Show more of the other ${formatCount(count - items.length)}`],
        showMore,
      ),
  ]);
}

export function showChart(
  { words, column, flat, fsa, automata, csv }: Parts["chart"],
  controls: ChartControls,
): Node[] {
  const tabs = ["start", ...words.slice(0, COLUMNS_SHOWN)].map((word, at) =>
    button(
      { id: `column-${at}`, class: "chip", "aria-pressed": String(at === column) },
      [html("small", {}, [String(at)]), ` ${word}`],
      () => controls.choose(at),
    ),
  );
  const cut = words.length > COLUMNS_SHOWN && note(`The first ${COLUMNS_SHOWN} of ${words.length} words.`);
  const linked = (label: string): Node | string => {
    const [, category] = /^(.*):\d+$/.exec(label) ?? [];
    return automata.includes(category)
      ? button({ class: "link", title: "Draw this automaton" }, [label], () => controls.draw(category))
      : label;
  };
  const isSaved = [flat, fsa].map((own) => typeof own !== "string");
  return [
    html("div", { class: "chips", role: "group", "aria-label": "Column" }, [...tabs, cut]),
    html("div", { class: "halves" }, [
      itemTable("Dotted rules", `rules-${column}`, flat, String, controls.showMore),
      itemTable("Automaton states", `states-${column}`, fsa, linked, controls.showMore),
    ]),
    html("div", { class: "tools" }, [
      isSaved.includes(true) &&
        saveButton(isSaved.includes(false) ? "Save the one table" : "Save the chart", "chart.csv", csv),
    ]),
  ];
}
