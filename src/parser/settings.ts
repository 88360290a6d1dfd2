// What a program needs to offer the library's options to its own users.

import type { Split } from "../grammar/conventions";
import { SPLITS } from "../grammar/conventions";
import type { WeightReading } from "../grammar/rules";
import { WEIGHT_READINGS } from "../grammar/rules";
import type { GrammarFormat } from "../notation/format-table";
import { FORMAT_NAMES } from "../notation/format-table";
import type { Strategy } from "../teach/stack/strategies";
import { STRATEGIES } from "../teach/stack/strategies";
import { DEFAULT_STEPS } from "../teach/trace";
import type { Engine } from "./engines";
import { ENGINES } from "./engines";
import type { Decoder } from "./options";
import { DECODERS, DEFAULT_BEAM, DEFAULT_PRUNE } from "./options";

/** The values of the options that take one of a few names. */
export const CHOICES: {
  readonly format: readonly GrammarFormat[];
  readonly weights: readonly WeightReading[];
  readonly split: readonly Split[];
  readonly engine: readonly Engine[];
  readonly decode: readonly Decoder[];
  readonly strategy: readonly Strategy[];
} = Object.freeze({
  format: [...FORMAT_NAMES],
  weights: [...WEIGHT_READINGS],
  split: [...SPLITS],
  engine: [...ENGINES],
  decode: [...DECODERS],
  strategy: Object.keys(STRATEGIES) as Strategy[],
});

/** The defaults of `beam` and `prune`, where they are `true`, and of `maxSteps`. */
export const DEFAULTS: { readonly beam: number; readonly prune: number; readonly maxSteps: number } = Object.freeze({
  beam: DEFAULT_BEAM,
  prune: DEFAULT_PRUNE,
  maxSteps: DEFAULT_STEPS,
});
