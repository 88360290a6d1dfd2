// What a program needs to offer the library's options to its own users.

import type { Engine } from "../chart/engines";
import { ENGINES } from "../chart/engines";
import type { WeightReading } from "../grammar/draft";
import { WEIGHT_READINGS } from "../grammar/draft";
import type { GrammarFormat } from "../grammar/formats";
import { READERS } from "../grammar/formats";
import type { Split } from "../input/tokenizer";
import { SPLITS } from "../input/tokenizer";
import type { Strategy } from "../stack/strategies";
import { STRATEGIES } from "../stack/strategies";
import { DEFAULT_BEAM } from "./options";
import { DEFAULT_STEPS } from "./trace";

/** The values of the options that take one of a few names. */
export const CHOICES: {
  readonly format: readonly GrammarFormat[];
  readonly weights: readonly WeightReading[];
  readonly split: readonly Split[];
  readonly engine: readonly Engine[];
  readonly strategy: readonly Strategy[];
} = Object.freeze({
  format: Object.keys(READERS) as GrammarFormat[],
  weights: [...WEIGHT_READINGS],
  split: [...SPLITS],
  engine: [...ENGINES],
  strategy: Object.keys(STRATEGIES) as Strategy[],
});

/** The defaults of `beam`, where that is `true`, and of `maxSteps`. */
export const DEFAULTS: { readonly beam: number; readonly maxSteps: number } = Object.freeze({
  beam: DEFAULT_BEAM,
  maxSteps: DEFAULT_STEPS,
});
