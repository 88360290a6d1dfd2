export const CONLLU_LINE: RegExp =
  /^1(-\d+)?\t([^\t]+\t){5}(\d+|_)\t[^\t]+\t[^\t]+\t[^\t]|^# (sent_id|global\.columns) =/;

/** What a file is, if this line shows it to be a treebank that is not in brackets. */
export function foreignTreebank(text: string): string | undefined {
  if (CONLLU_LINE.test(text)) return "a dependency treebank in CoNLL-U or CoNLL-X";
  if (/^#(BOS \d|FORMAT \d|BOT [A-Z]+)/.test(text)) return "a treebank in the NEGRA export format";
  return /<(graph root=|terminals>|alpino_ds)/.test(text) ? "a treebank in XML" : undefined;
}
