// `earley-fsa/english` in Node.
import type { Grammar } from "../grammar/grammar";
import { readGrammar } from "../grammar/read";
import { readEnglish } from "../node/grammars";

export async function loadEnglish(): Promise<Grammar> {
  return readGrammar(await readEnglish(), { file: "english" });
}
