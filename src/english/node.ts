// `earley-fsa/english` in Node.

import { fileURLToPath } from "node:url";
import type { Grammar } from "../grammar/grammar";
import { readEnglish } from "../node/grammars";
import { readGrammar } from "../notation/read";
import { checkOptions, TEXT } from "../support/options";
import { type EnglishOptions, loadEnglish as fetchEnglish } from "./browser";

export async function loadEnglish(options: EnglishOptions = {}): Promise<Grammar> {
  checkOptions(options, { url: TEXT });
  const { url } = options;
  if (url && /^https?:/.test(url)) return fetchEnglish({ url });
  return readGrammar(await readEnglish(url?.startsWith("file:") ? fileURLToPath(url) : url), { file: "english" });
}
