// `earley-fsa/english` in Node.
import type { Grammar } from "../grammar/grammar";
import { englishPath, openGrammar } from "../node/grammars";

export function loadEnglish(): Promise<Grammar> {
  return openGrammar(englishPath());
}
