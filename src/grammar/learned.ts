// What `learn` stores beside a grammar's rules. Unlike a compiled image, it cannot be made again from them.

import { refuse } from "../support/errors";
import type { Attachments } from "./compiled-file";

/** To change a part's layout or its features, raise its version and keep reading the old one. */
const VERSIONS = { "span model": 1, "dependency model": 1, notice: 1 } as const;

export type LearnedPart = keyof typeof VERSIONS;

const PARTS = Object.keys(VERSIONS) as LearnedPart[];
const nameOf = (part: LearnedPart): string => `${part} ${VERSIONS[part]}`;

export function learnedIn(attachments: Attachments, part: LearnedPart): Uint8Array | undefined {
  return attachments.get(nameOf(part));
}

export function withLearned(attachments: Attachments, part: LearnedPart, bytes: Uint8Array | undefined): Attachments {
  return bytes ? new Map([...attachments, [nameOf(part), bytes]]) : attachments;
}

/** What a grammar that is made of this one takes over. */
export function learnedParts(attachments: Attachments): Attachments {
  return PARTS.reduce<Attachments>((kept, part) => withLearned(kept, part, learnedIn(attachments, part)), new Map());
}

export function refuseNewerModel(attachments: Attachments, file: string | undefined): void {
  for (const name of attachments.keys()) {
    const [, part, version] = /^(.*) (\d+)$/.exec(name) ?? [];
    if (Number(version) > VERSIONS[part as LearnedPart])
      refuse(`this model has format version ${version}; update earley-fsa`, { file });
  }
}
