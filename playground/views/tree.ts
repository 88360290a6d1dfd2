// The trees, and what is wrong in the sentence.
import { byId, note, saveButton } from "../dom";
import { formatBits, formatProbability } from "../numbers";
import type { Parts, Picture } from "../protocol";
import type { Editor } from "./editor";
import { showProblems } from "./problems";
import { zoomable } from "./zoom";

function showFigures(figures: Parts["tree"]["figures"]): void {
  const { rank = -1, hasNext = false, weight = Infinity, isProbability = true } = figures ?? {};
  byId("figures").hidden = !figures;
  // A disabled button would drop the keyboard's focus.
  byId("previous-tree").setAttribute("aria-disabled", String(rank < 1));
  byId("next-tree").setAttribute("aria-disabled", String(!hasNext));
  byId("rank").textContent = String(rank + 1);
  byId("tree-figure").textContent = isProbability ? "P(tree)" : "Weight, with the network's doubt";
  byId("tree-probability").textContent = isProbability ? formatProbability(weight) : "";
  byId("tree-weight").textContent = formatBits(weight);
}

function showPicture(name: string, { svg, latex, text }: Picture): Node {
  // `drawTree` has escaped every word and label.
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg") as SVGElement;
  picture.setAttribute("role", "img");
  picture.setAttribute("aria-label", text);
  const file = name.toLowerCase();
  return zoomable(name, document.adoptNode(picture), [
    saveButton("Save SVG", `${file}.svg`, svg),
    saveButton("Save LaTeX", `${file}.tex`, latex),
  ]);
}

export function showTree({ faults, pictures, notes, figures }: Parts["tree"], sentence: Editor): Node[] {
  showFigures(figures);
  const isBlank = pictures.length === 0 && sentence.text.trim() === "";
  const problems = showProblems(sentence, isBlank ? [] : faults, "error");
  if (isBlank) return [note("Type a sentence, or pick its first word below.")];
  const drawn = pictures.flatMap(({ phrases, arcs }) => [
    showPicture("Tree", phrases),
    ...(arcs ? [showPicture("Dependencies", arcs)] : []),
  ]);
  return [...problems, ...notes.map(note), ...drawn];
}
