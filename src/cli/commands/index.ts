import type { Subcommand } from "../command";
import { annotate } from "./annotate";
import { check } from "./check";
import { compile } from "./compile";
import { convert } from "./convert";
import { count } from "./count";
import { draw } from "./draw";
import { generate } from "./generate";
import { induce } from "./induce";
import { inside } from "./inside";
import { learn } from "./learn";
import { next } from "./next";
import { parse } from "./parse";
import { pretty } from "./pretty";
import { score } from "./score";
import { stats } from "./stats";
import { surprisal } from "./surprisal";
import { tgrep } from "./tgrep";
import { trace } from "./trace";
import { train } from "./train";
import { types } from "./types";
import { words } from "./words";

/** In the order of `earley --help`. */
export const COMMANDS: readonly Subcommand[] = [
  parse,
  count,
  inside,
  surprisal,
  annotate,
  next,
  check,
  stats,
  convert,
  compile,
  types,
  generate,
  train,
  induce,
  learn,
  words,
  score,
  tgrep,
  pretty,
  draw,
  trace,
];
