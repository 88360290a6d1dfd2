// The tree, and what is wrong in the sentence.
import { byId, note, saveButton } from "../dom";
import { formatBits, formatProbability } from "../numbers";
import type { Parts } from "../protocol";
import type { Editor } from "./editor";
import { showProblems } from "./problems";
import { zoomable } from "./zoom";

export function showTree({ faults, parse }: Parts["tree"], sentence: Editor): Node[] {
  // A disabled button would drop the keyboard's focus.
  byId("previous-tree").setAttribute("aria-disabled", String(!parse?.rank));
  byId("next-tree").setAttribute("aria-disabled", String(!parse?.hasNext));
  byId("rank").textContent = parse ? String(parse.rank + 1) : "0";
  byId("tree-probability").textContent = formatProbability(parse?.weight ?? Infinity);
  byId("tree-weight").textContent = formatBits(parse?.weight ?? Infinity);
  const isBlank = !parse && sentence.text.trim() === "";
  const problems = showProblems(sentence, isBlank ? [] : faults, "error");
  if (!parse) return isBlank ? [note("Type a sentence, or pick its first word below.")] : problems;
  // `drawTree` has escaped every word and label.
  const picture = new DOMParser().parseFromString(parse.svg, "image/svg+xml").querySelector("svg") as SVGElement;
  picture.setAttribute("role", "img");
  picture.setAttribute("aria-label", parse.text);
  const saving = [saveButton("Save SVG", "tree.svg", parse.svg), saveButton("Save LaTeX", "tree.tex", parse.latex)];
  return [...problems, ...zoomable("Tree", document.adoptNode(picture), saving)];
}
