// Expected counts (Baker 1979; Lari and Young 1990). The chart counts the steps over words; this adds those inside
// empty constituents, which are the same at every position and so are counted once a sentence.

import { applyClosure, type Closure, transpose } from "../algebra/closure";
import { edgesWhere } from "../algebra/edges";
import { closureOf } from "../algebra/markowitz";
import { TOTAL, weightOf } from "../algebra/semiring";
import type { ConstituentVisitor, SumChart } from "../chart/automaton/sum-chart";
import { Sums } from "../chart/automaton/sums";
import { compiledOf } from "../fsa/compiled";
import type { GrammarImage } from "../fsa/layout";
import { unaryEdges } from "../fsa/step-grammar";
import type { Grammar } from "../grammar/grammar";
import type { SentenceOptions } from "../parser/options";
import { Tokenizer } from "../parser/tokenizer";
import { lexicalGrammar } from "../rewrite/lexical";
import { limitsOf } from "../support/budget";
import { addTo } from "../support/collections";
import { InputError, quote, refuse } from "../support/errors";
import { NONE } from "../support/groups";
import { latticeOf } from "../text/lattice";
import type { Sentence } from "../tree/token";

/**
 * Carries outside weights from parent to child within an empty constituent. Returns a category instead, if its empty
 * trees are expected to be endlessly large.
 */
function emptyDescent(image: GrammarImage): Closure | number {
  const edges = edgesWhere(unaryEdges(image, image.empty), (source) => image.empty[source] < Infinity);
  const closure = closureOf(edges, TOTAL);
  return "divergesAt" in closure ? image.owner[closure.divergesAt] : transpose(closure);
}

/** By step, the expected number of its uses in the chart's sentence, which has a parse. `onWord` gets one-word spans. */
function expectedSteps(chart: SumChart, descent: Closure, onWord: ConstituentVisitor): Float64Array {
  const { empty, target, left, right, weight, unarySteps } = chart.image;
  const { byStep, asEmpty } = chart.walkOutside(onWord, { longest: 1, countsSteps: true });
  const outside = asEmpty.map((count, node) => (count > 0 ? weightOf(count) - empty[node] : Infinity));
  applyClosure(descent, outside, TOTAL);
  const sideWeight = (node: number): number => (node === NONE ? 0 : empty[node]);
  for (const step of unarySteps.members) {
    byStep[step] += 2 ** -(outside[target[step]] + weight[step] + sideWeight(left[step]) + sideWeight(right[step]));
  }
  return byStep;
}

/** By step of tries: the rule that it completes, or NONE. One step alone leads to each state, so it stands for a path. */
function completedRules({ firstStep, symbolCount, nodeCount, left, target, rank, rules }: GrammarImage): Int32Array {
  const placeOf = new Int32Array(nodeCount);
  const placeAfter = (step: number): number => (left[step] === NONE ? 0 : placeOf[left[step]]) + rank[step];
  for (let step = firstStep[symbolCount]; step < target.length; step++) placeOf[target[step]] = placeAfter(step);
  return target.map((node, step) => (node < symbolCount ? rules[placeAfter(step)] : NONE));
}

/** What one sentence adds to a round. */
export interface Evidence {
  readonly weight: number;
  readonly wordCount: number;
  /** By a rule's id: the expected number of its uses. */
  readonly counts: ReadonlyMap<number, number>;
}

/** The expectation step. */
class RuleCounter {
  private readonly tokenizer: Tokenizer;
  private readonly sums: Sums;
  private readonly descent: Closure;
  private readonly ruleOfStep: Int32Array;

  constructor(
    private readonly grammar: Grammar,
    options: SentenceOptions,
  ) {
    const { table } = grammar;
    const { split = grammar.split } = options;
    if (lexicalGrammar(grammar, split) !== grammar)
      refuse("training needs a grammar without %tight, empty matches or, by characters, longer quoted words", table);
    this.sums = new Sums(compiledOf(grammar).image("training"), table, limitsOf(options));
    this.tokenizer = new Tokenizer(
      grammar,
      limitsOf(options),
      split,
      false,
      ({ words }) => this.sums.read(words, "end").viable,
    );
    const descent = emptyDescent(this.sums.image);
    if (typeof descent === "number") {
      refuse(
        `the empty trees of ${quote(table.names[descent])} have no finite average size, so their rules cannot be counted`,
        table,
      );
    }
    this.descent = descent;
    this.ruleOfStep = completedRules(this.sums.image);
  }

  /** Undefined if the sentence has no parse. */
  evidenceOf(sentence: Sentence): Evidence | undefined {
    const lattice = latticeOf(this.grammar, this.tokenizer.tokensOf(sentence));
    const { words } = lattice;
    const { chart, weight } = this.sums.sentence(lattice);
    if (weight === Infinity) return undefined;
    const counts = new Map<number, number>();
    const count = (rule: number, expected: number): void => {
      if (rule !== NONE) addTo(counts, rule, expected);
    };
    const byStep = expectedSteps(chart, this.descent, (symbol, from, to, expected) => {
      const { symbols, weights, rules } = words[from];
      // The rest of its inside weight comes through unary rules. A token of several terminals may have several rules.
      for (let at = symbols.indexOf(symbol); rules[at]; at = symbols.indexOf(symbol, at + 1))
        count(rules[at].id, expected * 2 ** (chart.insideWeight(symbol, from, to) - weights[at]));
    });
    byStep.forEach((expected, step) => {
      if (expected > 0) count(this.ruleOfStep[step], expected);
    });
    return { weight, wordCount: words.length, counts };
  }
}

/** A sentence without `evidence` has no parse, or else was given up for the reason `refusal`. */
export interface Finding {
  readonly evidence?: Evidence;
  readonly refusal?: string;
}

export function startCounting(grammar: Grammar, options: SentenceOptions): (sentence: Sentence) => Finding {
  const counter = new RuleCounter(grammar, options);
  return (sentence) => {
    try {
      return { evidence: counter.evidenceOf(sentence) };
    } catch (error) {
      if (error instanceof InputError) throw error;
      return { refusal: (error as Error).message };
    }
  };
}
