// The tree, or why there is none.
import type { Failure } from "../../src/index";
import { byId, html, note } from "../dom";
import { formatBits, formatProbability } from "../numbers";
import type { Parts } from "../protocol";

function showFailure(words: readonly string[], { position, message }: Failure): Node[] {
  if (words.length === 0) return [note("Type a sentence, or pick its first word below.")];
  const marked = [...words, "…"].flatMap((word, at) => {
    if (at === position) return [html("mark", {}, [word]), " "];
    return at < words.length ? [`${word} `] : [];
  });
  return [
    html("div", { class: "failure" }, [html("p", { class: "words" }, marked), html("p", {}, [`No parse: ${message}`])]),
  ];
}

export function showTree(answer: Parts["tree"]): Node[] {
  const parse = "svg" in answer ? answer : undefined;
  // A disabled button would drop the keyboard's focus.
  byId("previous-tree").setAttribute("aria-disabled", String(!parse?.rank));
  byId("next-tree").setAttribute("aria-disabled", String(!parse?.hasNext));
  byId("rank").textContent = parse ? String(parse.rank + 1) : "0";
  byId("tree-probability").textContent = formatProbability(parse?.weight ?? Infinity);
  byId("tree-weight").textContent = formatBits(parse?.weight ?? Infinity);
  if ("failure" in answer) return showFailure(answer.words, answer.failure);
  // `drawTree` has escaped every word and label.
  const picture = new DOMParser().parseFromString(answer.svg, "image/svg+xml").documentElement;
  picture.setAttribute("role", "img");
  picture.setAttribute("aria-label", answer.text);
  picture.style.minWidth = `${0.7 * Number(picture.getAttribute("width"))}px`;
  return [picture];
}
