// What a program needs to offer the library's options to its own users.

import type { Engine } from "../chart/engines";
import { ENGINES } from "../chart/engines";
import type { WeightReading } from "../grammar/draft";
import { WEIGHT_READINGS } from "../grammar/draft";
import type { GrammarFormat } from "../grammar/formats";
import { READERS } from "../grammar/formats";
import type { Strategy } from "../stack/strategies";
import { STRATEGIES } from "../stack/strategies";
import type { Decoder } from "./options";
import { DECODERS, DEFAULT_BEAM, DEFAULT_PRUNE } from "./options";
import type { Split } from "./tokenizer";
import { SPLITS } from "./tokenizer";
import { DEFAULT_STEPS } from "./trace";

/** The values of the options that take one of a few names. */
export const CHOICES: {
  readonly format: readonly GrammarFormat[];
  readonly weights: readonly WeightReading[];
  readonly split: readonly Split[];
  readonly engine: readonly Engine[];
  readonly decode: readonly Decoder[];
  readonly strategy: readonly Strategy[];
} = Object.freeze({
  format: Object.keys(READERS) as GrammarFormat[],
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
