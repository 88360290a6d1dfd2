import type { Subcommand } from "../command";
import { check } from "./check";
import { convert } from "./convert";
import { count } from "./count";
import { generate } from "./generate";
import { inside } from "./inside";
import { next } from "./next";
import { parse } from "./parse";
import { pretty } from "./pretty";
import { stats } from "./stats";
import { surprisal } from "./surprisal";
import { train } from "./train";

/** In the order of `earley --help`. */
export const COMMANDS: readonly Subcommand[] = [
  parse,
  count,
  inside,
  surprisal,
  next,
  check,
  stats,
  convert,
  generate,
  train,
  pretty,
];
