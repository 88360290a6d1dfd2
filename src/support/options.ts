// Checks of the options that callers pass, for those who have no type checker.
import * as v from "valibot";
import { quote, refuse } from "./errors";

/** A schema for each option, whose message says what it must be. */
export type OptionShape<Options> = Readonly<Record<keyof Options, v.GenericSchema>>;

export const FLAG: v.GenericSchema = v.boolean("true or false");
export const TEXT: v.GenericSchema = v.string("a string");
export const NUMBER: v.GenericSchema = v.number("a number");
export const CALLBACK: v.GenericSchema = v.function("a function");

export const CONTENT: v.GenericSchema = v.custom(
  (own) => typeof own === "string" || ArrayBuffer.isView(own),
  "a string or bytes",
);

export function oneOf(choices: readonly string[]): v.GenericSchema {
  return v.picklist(choices, `one of ${choices.join(", ")}`);
}

export function listOf(item: v.GenericSchema): v.GenericSchema {
  return v.array(item, "a list");
}

export function satisfying(passes: (value: unknown) => boolean, what: string): v.GenericSchema {
  return v.custom(passes, what);
}

export function positive(most = Infinity): v.GenericSchema {
  const what = `a number above 0${most < Infinity ? ` and at most ${most}` : ""}`;
  return satisfying((value) => typeof value === "number" && value > 0 && value <= most, what);
}

/** An option that is misspelled, or given to the wrong function, would change nothing in silence. */
export function checkOptions<Options extends object>(options: Options, shape: OptionShape<Options>): void {
  // `map` hands its function an index.
  if (typeof options === "number") return;
  const entries = Object.entries<v.GenericSchema>(shape).map(([name, schema]) => [name, v.optional(schema)]);
  const [issue] = v.safeParse(v.strictObject(Object.fromEntries(entries)), options).issues ?? [];
  if (!issue) return;
  const names = Object.keys(shape).join(", ");
  if (!issue.path) refuse(`expected an object of options: ${names}`);
  const name = String(issue.path[0].key);
  if (issue.type === "strict_object") refuse(`there is no option ${quote(name)} here, only ${names}`);
  refuse(`${name} must be ${issue.message}, not ${issue.received}`);
}
