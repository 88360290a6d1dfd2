// Each word's surprisal, and the words that may come next.
import { button, html, note } from "../dom";
import { formatBits, formatPercent } from "../numbers";
import type { Parts } from "../protocol";
import type { Editor } from "./editor";

const BARS_SHOWN = 300;

export function showSurprisal(rows: Parts["surprisal"]): Node[] {
  const highest = rows.reduce((most, { surprisal }) => (surprisal < Infinity ? Math.max(most, surprisal) : most), 4);
  const bars = rows.slice(0, BARS_SHOWN).map(({ word, surprisal }, at) => {
    const bar = html("span", { class: surprisal < Infinity ? "bar" : "bar impossible" });
    bar.style.setProperty("--share", String(Math.min(1, surprisal / highest)));
    const name = at < rows.length - 1 ? html("span", {}, [word]) : html("em", {}, ["end"]);
    return html("li", {}, [html("small", {}, [formatBits(surprisal)]), bar, name]);
  });
  const cut = rows.length > BARS_SHOWN ? [note(`The first ${BARS_SHOWN} of ${rows.length} bars.`)] : [];
  return [html("ol", { class: "bars" }, bars), ...cut];
}

export function showNext(offer: Parts["next"], sentence: Editor): Node[] {
  const { before, choices } = offer;
  sentence.offer(offer);
  const chips = choices.map((choice) => {
    const { name, text, probability } = choice;
    const share = probability !== undefined && html("small", {}, [` ${formatPercent(probability)}`]);
    if (text === undefined) return html("span", { class: "chip" }, [html("em", {}, [name]), share]);
    // By a double click's second half, another choice may lie under the pointer.
    return button({ class: "chip" }, [name, share], ({ detail }) => detail < 2 && sentence.choose(choice, offer));
  });
  const shown = before.trim();
  const after = shown.length > 50 ? `…${shown.slice(-50)}` : shown;
  return [note(shown ? `After “${after}”` : "At the start"), html("div", { class: "chips" }, chips)];
}
