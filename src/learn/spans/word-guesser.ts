// A second task for training only, after Rei (2017): to guess each word from the words before it, and from those after it.
// A small treebank says much more about which words go together than about spans, and what the first layer learns of that
// helps with spans too. A word that is not among the commonest need only be guessed as its tag.

import type { Matrix } from "../../neural/arena";
import { FEATURES_PER_WORD } from "../../neural/features";
import type { Initializer, Network, Reading } from "../../neural/network";
import { paddedWidth } from "../../neural/network";
import type { Tape } from "../../neural/tape";
import { addTo } from "../../support/collections";
import { NONE } from "../../support/groups";
import type { Example } from "./examples";

const COMMON_WORDS = 460;
/** Of its loss, beside that of spans and tags. */
const IMPORTANCE = 0.5;

/** A word's first feature is its lower case. */
const wordAt = ({ encoded }: Example, position: number): number => encoded[(position + 1) * FEATURES_PER_WORD];

/** The features of the words that are guessed as themselves. */
export function commonWordsOf(examples: readonly Example[]): number[] {
  const counts = new Map<number, number>();
  for (const example of examples)
    for (const position of example.tags.keys()) addTo(counts, wordAt(example, position), 1);
  counts.delete(NONE);
  const common = [...counts].sort((a, b) => b[1] - a[1]).slice(0, COMMON_WORDS);
  return common.map(([word]) => word);
}

export class WordGuesser {
  /** For each direction: weights, and then a bias. */
  readonly parameters: Matrix[];
  private readonly answers: Map<number, number>;

  constructor({ arena, shape }: Network, common: readonly number[], initialize: Initializer) {
    this.answers = new Map(common.map((word, rank) => [word, shape.tagCount + rank]));
    const width = paddedWidth(shape.tagCount + common.length);
    this.parameters = [shape.state, 1, shape.state, 1].map((rows) =>
      initialize(arena, rows > 1 ? "weights" : "bias", rows, width),
    );
  }

  lossOf(tape: Tape, reading: Reading, batch: readonly Example[]): number {
    const right = batch.flatMap((example) =>
      Array.from(example.tags, (tag, at) => this.answers.get(wordAt(example, at)) ?? tag),
    );
    return reading.around().reduce((loss, states, direction) => {
      const [weights, bias] = this.parameters.slice(2 * direction);
      return loss + tape.crossEntropy(tape.affine([states], [weights], bias), right, IMPORTANCE);
    }, 0);
  }
}
