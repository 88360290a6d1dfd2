// The sentences of a command's input: its lines, or those that are found in running text.

import type { Grammar } from "../index";
import { readBytes, readLines, readSentences } from "../node/index";
import { requireSound } from "../support/bad-bytes";
import { decodeText } from "../support/decode";
import { nameOf } from "../support/lines";
import { composed } from "../support/strings";
import type { SentenceFlags } from "./options";
import { printNote } from "./output";
import type { SentenceLine } from "./task";

export async function* sentencesOf(
  path: string | undefined,
  { encoding, whole, input, split: chosen }: SentenceFlags,
  grammar: () => Promise<Grammar> | Grammar,
): AsyncGenerator<SentenceLine[]> {
  const file = nameOf(path);
  const split = chosen ?? (await grammar()).split;
  const options = { encoding, marksBadBytes: true };
  // A grammar over characters means its code points.
  const spelled = (text: string): string => (split === "characters" ? text : composed(text));
  let id = 0;
  if (whole) {
    const text = requireSound(decodeText(await readBytes(path), file, { encoding }), file);
    yield [{ text: spelled(text), number: 1, id: 1 }];
  } else if (split === "text" && input !== "json") {
    for await (const sentences of readSentences(path, options)) {
      for (const { line, isCut } of sentences)
        if (isCut) printNote({ file, line, message: "this sentence has no end in sight, so it is cut at a pause" });
      yield sentences.map(({ text, offset, line }) => ({ text, offset, number: line, id: ++id }));
    }
  } else {
    for await (const all of readLines(path, options)) {
      const lines = all.filter(({ text, isTooLong }) => isTooLong || text.trim() !== "");
      yield lines.map((line) => ({ ...line, text: spelled(line.text), id: ++id }));
    }
  }
}
