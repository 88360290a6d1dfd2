// A paired randomisation test of the difference in F1 (Noreen 1989; Yeh 2000).
import { seededRandom } from "../../algebra/random";
import { refuse } from "../../support/errors";
import { ratesOf, type Score, totalOf } from "./score";

/** Whether two systems differ by more than chance. */
export interface Significance {
  /** The second system's F1 minus the first's. */
  readonly difference: number;
  /** How often exchanging the two systems' parses at random gives a difference as large, in either direction. */
  readonly pValue: number;
}

const SHUFFLES = 10_000;
const COUNTS = ["matched", "goldBrackets", "testBrackets"] as const;

/** Compares two scores of the same sentences. It is exact if at most 13 sentences differ, and else seeded. */
export function compareScores(first: Score, second: Score): Significance {
  if (first.sentences !== second.sentences) refuse("the two scores are not of the same sentences");
  const [ofFirst, ofSecond] = [first, second].map((own) => COUNTS.map((count) => totalOf(own.bySentence, count)));
  const gaps = first.bySentence
    .map((own, at) => COUNTS.map((count) => second.bySentence[at][count] - own[count]))
    .filter((gap) => gap.some(Boolean));
  const isExact = 2 ** gaps.length <= SHUFFLES;
  const trials = isExact ? 2 ** gaps.length : SHUFFLES;
  const random = seededRandom(1);
  const difference = second.f1 - first.f1;
  let asLarge = 0;
  for (let trial = 0; trial < trials; trial++) {
    const moved = [0, 0, 0];
    gaps.forEach((gap, at) => {
      if (isExact ? (trial >> at) & 1 : random() < 0.5)
        for (let count = 0; count < 3; count++) moved[count] += gap[count];
    });
    const f1Of = ([matched, gold, test]: readonly number[], sign: number): number =>
      ratesOf(matched + sign * moved[0], gold + sign * moved[1], test + sign * moved[2]).f1;
    if (Math.abs(f1Of(ofSecond, -1) - f1Of(ofFirst, 1)) >= Math.abs(difference) - 1e-9) asLarge++;
  }
  return { difference, pValue: isExact ? asLarge / trials : (asLarge + 1) / (trials + 1) };
}
