// `earley-fsa/english` in Node.
import type { Grammar } from "../grammar/grammar";
import { readEnglish } from "../node/grammars";
import { readGrammar } from "../notation/read";

export async function loadEnglish(): Promise<Grammar> {
  return readGrammar(await readEnglish(), { file: "english" });
}
