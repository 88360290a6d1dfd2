// The span model that `learn` stores beside a grammar's rules. Unlike a compiled image, it cannot be made again from them.

import { refuse } from "../support/errors";
import type { Attachments } from "./compiled-file";

/** To change the model's layout, its network or its features, raise this and keep reading the old one. */
const VERSION = 1;
const NAME = `span model ${VERSION}`;

export function spanModelIn(attachments: Attachments): Uint8Array | undefined {
  return attachments.get(NAME);
}

export function withSpanModel(attachments: Attachments, spanModel: Uint8Array | undefined): Attachments {
  return spanModel ? new Map([...attachments, [NAME, spanModel]]) : attachments;
}

/** What a grammar that is made of this one takes over. */
export function learnedPart(attachments: Attachments): Attachments {
  return withSpanModel(new Map(), spanModelIn(attachments));
}

export function refuseNewerModel(attachments: Attachments, file: string | undefined): void {
  for (const name of attachments.keys()) {
    const [, version] = /^span model (\d+)$/.exec(name) ?? [];
    if (Number(version) > VERSION) refuse(`this model has format version ${version}; update earley-fsa`, { file });
  }
}
