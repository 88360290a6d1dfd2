// The grammar's text, its line numbers, and what is wrong in it.
import { button, byId, html, note } from "../dom";
import type { Parts } from "../protocol";

const PROBLEMS_SHOWN = 20;

export const editor: HTMLTextAreaElement = byId("grammar-text");
const gutter = byId("gutter");
let severities = new Map<number | undefined, string>();

function lineHeight(): number {
  return Number.parseFloat(getComputedStyle(editor).lineHeight);
}

/** Only the lines in view are numbered, so that a large grammar costs no more than a small one. */
export function numberLines(): void {
  const height = lineHeight();
  const first = Math.max(0, Math.floor(editor.scrollTop / height) - 1);
  const lines = Array.from({ length: Math.ceil(editor.clientHeight / height) + 2 }, (_, at) => first + at + 1);
  const count = editor.value.split("\n", lines.at(-1)).length;
  gutter.replaceChildren(
    ...lines
      .filter((line) => line <= count)
      .map((line) => html("div", { class: severities.get(line) }, [String(line)])),
  );
  gutter.style.translate = `0 ${first * height - editor.scrollTop}px`;
}

function selectLine(line: number): void {
  const lines = editor.value.split("\n", line);
  const end = lines.join("\n").length;
  editor.focus();
  editor.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
  editor.scrollTop = line * lineHeight() - editor.clientHeight / 2;
}

export function showProblems({ problems, isUsable }: Parts["grammar"]): Node[] {
  const severity = isUsable ? "warning" : "error";
  severities = new Map(problems.map(({ line }) => [line, severity]));
  editor.setAttribute("aria-invalid", String(!isUsable));
  numberLines();
  const items = problems
    .slice(0, PROBLEMS_SHOWN)
    .map(({ line, message }) =>
      html("li", { class: severity }, [
        line !== undefined && button({ class: "link" }, [`Line ${line}`], () => selectLine(line)),
        ` ${message}`,
      ]),
    );
  const more = problems.length - items.length;
  return [html("ul", { class: "problems" }, items), ...(more > 0 ? [note(`And ${more} more.`)] : [])];
}

editor.addEventListener("scroll", numberLines);
editor.addEventListener("input", numberLines);
new ResizeObserver(numberLines).observe(editor);
