// What is wrong in an editor's text: marked in place, and listed under it.
import { button, html, note } from "../dom";
import { forPage } from "../messages";
import type { Range } from "../protocol";
import type { Editor } from "./editor";

const LISTED = 20;
const MARKED = 500;

export interface Finding extends Partial<Range> {
  readonly message: string;
  readonly line?: number;
}

export function showProblems(editor: Editor, all: readonly Finding[], severity: "error" | "warning"): Node[] {
  const findings = all.slice(0, MARKED).map(({ from, to, line, message }) => ({
    range: from === undefined || to === undefined ? undefined : { from, to },
    line,
    message: forPage(message),
  }));
  editor.mark(findings.flatMap(({ range, message }) => (range ? { ...range, message, severity } : [])));
  const items = findings
    .slice(0, LISTED)
    .map(({ range, line, message }) =>
      html("li", { class: severity }, [
        range && button({ class: "link" }, [`Line ${line ?? 1}`], () => editor.select(range)),
        ` ${message}`,
      ]),
    );
  return [
    html("ul", { class: "problems" }, items),
    ...(all.length > LISTED ? [note(`And ${all.length - LISTED} more.`)] : []),
  ];
}
