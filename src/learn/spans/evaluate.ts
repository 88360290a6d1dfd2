import type { SpanModel } from "../../neural/span-model";
import type { Tree } from "../../tree/tree";
import { ratesOf } from "../../treebank/score/score";
import { spansOf, wordsOf } from "./examples";

/** The F1 of the phrases in each span's likeliest class: a quick measure of the span model alone, with no tree built. */
export function spanF1(model: SpanModel, trees: readonly Tree[]): number {
  const { classes } = model.inventory;
  let matched = 0;
  let wanted = 0;
  let found = 0;
  for (const tree of trees) {
    const phrases = spansOf(tree).filter(({ isPrefix }) => !isPrefix);
    const right = new Map(phrases.map(({ start, end, labels }) => [`${start} ${end}`, labels]));
    for (const { labels } of phrases) wanted += labels.length;
    model.predict(wordsOf(tree), {
      word() {},
      span(from, to, probabilities, first) {
        if (probabilities[first] > 0.5) return;
        let best = 1;
        for (let at = 2; at < classes.length; at++)
          if (probabilities[first + at] > probabilities[first + best]) best = at;
        if (!classes[best] || classes[best].isPrefix) return;
        found += classes[best].labels.length;
        matched += classes[best].labels.filter((label) => right.get(`${from} ${to}`)?.includes(label)).length;
      },
    });
  }
  return ratesOf(matched, wanted, found).f1;
}
