import type { Command } from "commander";

/** One command of `earley`. */
export interface Subcommand {
  readonly name: string;
  /** Adds its description, arguments, options and action. */
  define(command: Command): void;
}
