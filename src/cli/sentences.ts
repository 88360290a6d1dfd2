// The sentences of a command's input: its lines, or those that are found in running text.
import { splitSentences } from "../index";
import { readBytes, readLines, readSentences } from "../node/index";
import { decodeText } from "../support/decode";
import { nameOf } from "../support/lines";
import type { SentenceFlags } from "./options";
import { printNote } from "./output";
import type { SentenceLine } from "./task";

const MOST_HINTS = 3;
/** Only so much of a line is looked at for a hint. */
const HINTED_LENGTH = 1000;

/** What suggests that the input is running text, though it is not read as such. */
function hintAt(text: string, { split, input }: SentenceFlags, isEnglish: boolean): string | undefined {
  if (split === "penn" && splitSentences(text.slice(0, HINTED_LENGTH)).length > 1)
    return "this line seems to hold several sentences, but is read as one; --split text parts them";
  if (isEnglish && !split && input !== "json" && /[a-z]{4}[.?!]\s*$/.test(text.slice(-HINTED_LENGTH)))
    return "words are cut at spaces only, so punctuation stays on them; --split text reads ordinary text";
  return undefined;
}

export async function* sentencesOf(
  path: string | undefined,
  flags: SentenceFlags,
  isEnglish = false,
): AsyncGenerator<SentenceLine[]> {
  const [file, options] = [nameOf(path), { encoding: flags.encoding, onNote: printNote }];
  let [id, hints] = [0, 0];
  if (flags.whole) {
    yield [{ text: decodeText(await readBytes(path, options), file, options), number: 1, id: 1 }];
    return;
  }
  if (flags.split === "text") {
    for await (const sentences of readSentences(path, options)) {
      for (const { line, isCut } of sentences) {
        if (isCut) printNote({ file, line, message: "this sentence has no end in sight, so it is cut at a pause" });
      }
      yield sentences.map(({ text, offset, line }) => ({ text, offset, number: line, id: ++id }));
    }
    return;
  }
  for await (const all of readLines(path, options)) {
    const lines = all.filter(({ text, isTooLong }) => isTooLong || text.trim() !== "");
    for (const { text, number } of lines) {
      const message = hints < MOST_HINTS ? hintAt(text, flags, isEnglish) : undefined;
      if (message)
        printNote({ file, line: number, message: ++hints < MOST_HINTS ? message : `${message} (not said again)` });
    }
    yield lines.map((line) => ({ ...line, id: ++id }));
  }
}
