// The list of all work that the browser keeps.
import { button, html, note } from "../dom";
import { EXAMPLES } from "../examples";
import type { Work } from "../protocol";
import { forget, isKept, kept, keptIds } from "../storage";

const shortened = (text: string): string =>
  text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/(?<=^.{60}).+/su, "…");

function rowOf(id: number, work: Work, open: (work: Work, id: number) => void): HTMLElement {
  const { file, model, grammar, sentence } = work;
  const rule = grammar.slice(0, 5000).match(/^\s*[^\s#].*/m)?.[0] ?? "an empty grammar";
  const row = html("li", {}, [
    button(
      { class: "work" },
      [
        html("b", {}, [model ?? file ?? shortened(rule)]),
        ` ${shortened(sentence.slice(0, 500))} `,
        html("small", {}, [new Date(id).toLocaleString()]),
      ],
      () => open(work, id),
    ),
    button({}, ["Delete"], () => {
      if (confirm("Delete this work for good?")) void forget(id).then(() => row.remove());
    }),
  ]);
  return row;
}

export async function showEarlier(open: (work: Work, id: number) => void): Promise<Node[]> {
  const isExample = ({ grammar, model, sentence }: Work): boolean =>
    Object.values(EXAMPLES).some((own) => own.grammar === grammar && own.model === model && own.sentence === sentence);
  const rows: HTMLElement[] = [];
  for (const id of await keptIds()) {
    const work = await kept(id);
    if (work && !isExample(work)) rows.push(rowOf(id, work, open));
  }
  const state = (await isKept())
    ? "This browser keeps all that you edit, until you delete it."
    : "This browser does not let the page keep your work, so it ends with this tab.";
  return [note(state), html("ul", {}, rows)];
}
