// Chooses how a span model is combined with its grammar, one setting at a time.

import type { Tuning } from "../../neural/span-model";

export const USUAL_TUNING: Tuning = { share: 0.5, threshold: 0.4 };

const STEPS: Tuning = { share: 0.1, threshold: 0.05 };
const MOST_STEPS = 2;
/** A smaller gain in F1 is taken for chance. */
const LEAST_GAIN = 0.05;

export const MOST_TRIALS: number = 1 + Object.keys(STEPS).length * (MOST_STEPS + 1);

/** Yields the best so far after each trial. */
export function* tune(f1Of: (tuning: Tuning) => number): Generator<{ tuning: Tuning; f1: number }> {
  let best = { tuning: USUAL_TUNING, f1: f1Of(USUAL_TUNING) };
  yield best;
  for (const name of Object.keys(STEPS) as (keyof Tuning)[]) {
    for (const direction of [1, -1]) {
      const before = best;
      for (let steps = 1; steps <= MOST_STEPS; steps++) {
        const tuning = { ...before.tuning, [name]: before.tuning[name] + direction * steps * STEPS[name] };
        const f1 = f1Of(tuning);
        const gains = f1 >= best.f1 + LEAST_GAIN;
        if (gains) best = { tuning, f1 };
        yield best;
        if (!gains) break;
      }
      if (best !== before) break;
    }
  }
}
