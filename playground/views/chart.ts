// One column of the chart at a time, as dotted rules and as automaton states.
import { button, html, note } from "../dom";
import { formatBits, formatCount } from "../numbers";
import type { ChartColumn, Parts } from "../protocol";

const COLUMNS_SHOWN = 300;

let chosen = 1;

function itemTable(title: string, columns: readonly ChartColumn[] | string): HTMLElement {
  if (typeof columns === "string") return html("div", {}, [html("h3", {}, [title]), note(columns)]);
  const { count, items } = columns[Math.min(chosen, columns.length - 1)];
  const total = columns.reduce((sum, column) => sum + column.count, 0);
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
      count > items.length && note(`And ${formatCount(count - items.length)} more.`),
    ]),
  ]);
}

export function showChart({ words, flat, fsa }: Parts["chart"]): Node[] {
  const tables = html("div", { class: "halves" });
  const tabs = ["start", ...words.slice(0, COLUMNS_SHOWN)].map((word, column) =>
    button({ class: "chip" }, [html("small", {}, [String(column)]), ` ${word}`], () => {
      chosen = column;
      show();
    }),
  );
  function show(): void {
    for (const [column, tab] of tabs.entries())
      tab.setAttribute("aria-pressed", String(column === Math.min(chosen, words.length)));
    tables.replaceChildren(itemTable("Dotted rules", flat), itemTable("Automaton states", fsa));
  }
  show();
  return [html("div", { class: "chips", role: "group", "aria-label": "Column" }, tabs), tables];
}
