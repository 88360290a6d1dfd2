// Checks of the options that callers pass, for those who have no type checker.
import { quote, refuse } from "./errors";

/** The names of all the options of one type. */
export type OptionNames<Options> = readonly (keyof Options & string)[];

/** An option that is misspelled, or given to the wrong function, would change nothing in silence. */
export function requireOptions<Options extends object>(options: Options, names: OptionNames<Options>): void {
  if (options === null || typeof options === "string") refuse(`expected an object of options: ${names.join(", ")}`);
  for (const name in options) {
    if (!names.includes(name)) refuse(`there is no option ${quote(name)} here, only ${names.join(", ")}`);
  }
}

export function requireChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  refuse(`${option} must be one of ${choices.join(", ")}, not ${quote(String(value))}`);
}

export function requirePositive(option: string, value: number, most = Infinity): number {
  if (value > 0 && value <= most) return value;
  return refuse(`${option} must be a number above 0${most < Infinity ? ` and at most ${most}` : ""}, not ${value}`);
}
