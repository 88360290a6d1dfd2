import type { Command } from "commander";
import type { Task } from "./task";

/** One command of `earley`. */
export interface Subcommand {
  readonly name: string;
  /** Adds its description, arguments, options and action. */
  define(command: Command): void;
  /** What it does with each sentence, where it works through sentences. Workers look it up here. */
  readonly task?: Task;
}
