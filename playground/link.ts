// The address after "#" holds a small grammar and its sentence. A browser sends that part to no server.
import { CHOICES } from "../src/index";
import type { Request } from "./protocol";

export type Shared = Pick<Request, "grammar" | "file" | "split" | "anyStart" | "sentence">;

const LONGEST_LINK = 16_000;

/** Undefined if it would be too long. */
export function fragmentOf({ grammar, file, split, anyStart, sentence }: Shared): string | undefined {
  if (grammar.length > LONGEST_LINK) return undefined;
  const fields = new URLSearchParams({
    sentence,
    split,
    ...(file && { file }),
    ...(anyStart && { anyStart: "" }),
    grammar,
  });
  const fragment = `#${fields}`;
  return fragment.length <= LONGEST_LINK ? fragment : undefined;
}

export function readFragment(fragment: string): Shared | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const grammar = fields.get("grammar");
  if (grammar === null) return undefined;
  return {
    grammar,
    file: fields.get("file") ?? undefined,
    split: CHOICES.split.find((split) => split === fields.get("split")) ?? "spaces",
    anyStart: fields.has("anyStart"),
    sentence: fields.get("sentence") ?? "",
  };
}
