// The address after "#" holds a small grammar, its sentence and the view. A browser sends that part to no server.
import { CHOICES } from "../src/index";
import { ENGLISH, type Work } from "./protocol";

const LONGEST_LINK = 16_000;

/** Undefined if it would be too long. */
export function fragmentOf(work: Work): string | undefined {
  const {
    sentence,
    split,
    file,
    format,
    weights,
    start,
    anyStart,
    ignoreFeatures,
    rank,
    column,
    category,
    model,
    grammar,
  } = work;
  if (grammar.length > LONGEST_LINK || (model && model !== ENGLISH)) return undefined;
  const fields = {
    sentence,
    split,
    file,
    format,
    weights,
    start,
    anyStart: anyStart ? "" : undefined,
    ignoreFeatures: ignoreFeatures ? "" : undefined,
    rank: rank || undefined,
    column,
    category,
    model,
    grammar,
  };
  const given = Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  const fragment = `#${new URLSearchParams(given)}`;
  return fragment.length <= LONGEST_LINK ? fragment : undefined;
}

export function readFragment(fragment: string): Work | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const text = (name: string): string | undefined => fields.get(name) ?? undefined;
  const number = (name: string): number | undefined =>
    /^\d{1,4}$/.test(text(name) ?? "") ? Number(text(name)) : undefined;
  const grammar = text("grammar");
  if (grammar === undefined) return undefined;
  return {
    grammar,
    model: text("model") === ENGLISH ? ENGLISH : undefined,
    file: text("file"),
    format: CHOICES.format.find((own) => own === text("format")),
    weights: CHOICES.weights.find((own) => own === text("weights")),
    start: text("start"),
    anyStart: fields.has("anyStart"),
    ignoreFeatures: fields.has("ignoreFeatures"),
    split: storedSplit(text("split")),
    sentence: text("sentence") ?? "",
    rank: number("rank"),
    column: number("column"),
    category: text("category"),
  };
}

/** Links and saved work may name `terminals`, which `contextual` has taken the place of. */
export function storedSplit(name: string | null | undefined): Work["split"] {
  return CHOICES.split.find((own) => own === (name === "terminals" ? "contextual" : name));
}
