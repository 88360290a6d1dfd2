// `earley-fsa/english` wherever Node is not.

import { isCompiledFile } from "../grammar/compiled-file";
import type { Grammar } from "../grammar/grammar";

import { readGrammar } from "../notation/read";
import { isGzip } from "../support/decode";
import { option, refuse } from "../support/errors";

/** Where the model is. */
export interface EnglishOptions {
  /** The address of the package's `models/english.model`, if your bundler does not copy that file along. */
  readonly url?: string;
}

/** The shipped model of English, which is 8.5 MB to fetch. Load it once, and give it to a `Parser`. */
export async function loadEnglish(options: EnglishOptions = {}): Promise<Grammar> {
  const file = options.url ?? new URL("../models/english.model", import.meta.url).href;
  const response = await fetch(file);
  const bytes = new Uint8Array(await response.arrayBuffer());
  // Some servers answer every unknown address with a page.
  if (!response.ok || !(isGzip(bytes) || isCompiledFile(bytes))) {
    refuse(`the model is not here; serve the package's models/english.model, and name it as ${option("url")}`, {
      file,
    });
  }
  if (!isGzip(bytes)) return readGrammar(bytes, { file });
  const unzipped = new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  return readGrammar(new Uint8Array(await unzipped.arrayBuffer()), { file });
}
