// Each word's surprisal, and the words that may come next.
import { button, html, note } from "../dom";
import { formatBits } from "../numbers";
import type { Parts } from "../protocol";

const BARS_SHOWN = 300;

export function showSurprisal(rows: Parts["surprisal"]): Node[] {
  const highest = rows.reduce((most, { surprisal }) => (surprisal < Infinity ? Math.max(most, surprisal) : most), 4);
  const bars = rows.slice(0, BARS_SHOWN).map(({ word, surprisal }, at) => {
    const bar = html("span", { class: surprisal < Infinity ? "bar" : "bar impossible" });
    bar.style.setProperty("--share", String(Math.min(1, surprisal / highest)));
    const name = at < rows.length - 1 ? html("span", {}, [word]) : html("em", {}, ["end"]);
    return html("li", {}, [html("small", {}, [formatBits(surprisal)]), bar, name]);
  });
  return [html("ol", { class: "bars" }, bars)];
}

function percent(probability: number): HTMLElement {
  return html("small", {}, [probability < 0.001 ? "<0.1%" : `${Number((100 * probability).toPrecision(2))}%`]);
}

export function showNext({ words, end, prefix }: Parts["next"], setSentence: (sentence: string) => void): Node[] {
  const choices = words.map(({ word, probability, isPattern }) => {
    const parts = [word, " ", percent(probability)];
    // A regular expression stands for many words, so there is none to add.
    if (isPattern) return html("span", { class: "chip" }, parts);
    return button({ class: "chip" }, parts, () => setSentence(`${prefix} ${word}`.trimStart()));
  });
  const stop = end > 0 && html("span", { class: "chip" }, [html("em", {}, ["end"]), " ", percent(end)]);
  const after = prefix.length > 50 ? `…${prefix.slice(-50)}` : prefix;
  return [note(prefix ? `After “${after}”` : "At the start"), html("div", { class: "chips" }, [stop, ...choices])];
}
