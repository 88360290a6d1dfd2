// How well sentences are found in a treebank's words, joined again:   node bench/sentences.mjs TREES
import { readFileSync } from "node:fs";
import { formatTree, readTrees, splitSentences, stripTree } from "earley-fsa";

const [JOINS_LEFT, JOINS_RIGHT] = [/^([.,]|''|-RRB-|HYPH|POS)$/, /^(``|-LRB-|HYPH|\$)$/];

function textOf(tree) {
  let [text, isJoined] = ["", true];
  for (const [, tag, word] of formatTree(stripTree(tree)).matchAll(/\(([^ ()]+) ([^ ()]+)\)/g)) {
    if (!isJoined && !JOINS_LEFT.test(tag) && !/^([:;]|n['’]t|['’]\w+)$/.test(word)) text += " ";
    text += word.replace("-LRB-", "(").replace("-RRB-", ")");
    isJoined = JOINS_RIGHT.test(tag);
  }
  return text;
}

// A sentence without a mark at its end, such as a heading, ends a paragraph. Only the other ends are scored.
let text = "";
const [marked, unmarked] = [new Set(), new Set()];
for (const sentence of readTrees(readFileSync(process.argv[2])).map(textOf)) {
  const hasMark = /[.?!…]["'”’)]*( \[[^\]]*\])*$/.test(sentence);
  text += sentence;
  (hasMark ? marked : unmarked).add(text.length);
  text += hasMark ? " " : "\n\n";
}
const segmenter = new Intl.Segmenter("en", { granularity: "sentence" });
const ends = {
  splitSentences: splitSentences(text).map(({ text, offset }) => offset + text.length),
  "Intl.Segmenter": Array.from(
    segmenter.segment(text),
    ({ segment, index }) => segment.trim() && index + segment.trimEnd().length,
  ),
};
for (const [name, all] of Object.entries(ends)) {
  const found = all.filter((end) => end && !unmarked.has(end));
  const right = found.filter((end) => marked.has(end)).length;
  console.log(`${name}: ${right} of ${marked.size} ends found, and ${found.length - right} wrong ones`);
}
