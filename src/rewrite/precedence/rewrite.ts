// Precedence as a rewriting of the grammar, so that every question about trees obeys it. It means what it means in Bison: the
// declarations take moves away from the grammar's LALR(1) automaton (./lalr.ts), and the trees that are left are those that the
// other moves can build. Three steps give a grammar of just those trees:
//
// 1. Each category gets a variant for each state in which it can begin. A variant lacks the rules that need a shift which
//    was taken away, and each of its rules notes the words before which it may not be reduced.
// 2. Those notes become further variants (./next-word.ts).
// 3. After each step, variants with the same rules are made one (./variants.ts).
//
// Under `%left '+'` and then `%left '*'`, the grammar `E -> E '+' E | E '*' E | n` becomes
//
//     E -> E '+' E^1 | E^1 '*' E^2 | n        E^1 -> E^1 '*' E^2 | n        E^2 -> n
//
// Trees show a variant as its category, and each rule keeps its weight.

import { allOf, finishing } from "../../algebra/productions";
import { LrItems } from "../../grammar/lr-items";
import type { Rules } from "../../grammar/rules";
import { addTo, entryOf } from "../../support/collections";
import type { Problem } from "../../support/errors";
import { InputError } from "../../support/errors";
import { Rewriting } from "../rewrite";
import type { LalrState } from "./lalr";
import { Lalr } from "./lalr";
import type { Level } from "./levels";
import { Levels, withOperatorsApart } from "./levels";
import { NextWordSplitter } from "./next-word";
import type { Variant } from "./variants";
import { minimized, VariantMaker } from "./variants";

function variantsByState(
  items: LrItems,
  starts: readonly [category: number, LalrState][],
): ReturnType<typeof minimized> {
  const maker = new VariantMaker();
  const variantOf = (category: number, first: LalrState): Variant =>
    maker.variant(`${category} ${first.id}`, category, () =>
      items.starts[category].flatMap((start) => {
        const children: (Variant | number)[] = [];
        let state = first;
        for (let item = start; item.next; item = item.next) {
          const { symbol } = item;
          if (state.unshifted.has(symbol)) return [];
          children.push(symbol < items.starts.length ? variantOf(symbol, state) : symbol);
          state = state.after.get(symbol) as LalrState;
        }
        const barred = state.unreduced.get(start.production);
        return { origin: start.production, children, barred: barred && items.setOf(barred) };
      }),
    );
  const roots = starts.map(([category, state]) => variantOf(category, state));
  return minimized(maker.finish(), roots);
}

/**
 * A line that settles nothing is most likely a slip. Where other lines have settled every conflict it can do no harm, and
 * Bison takes it too.
 */
function idleLevels({ effective, hasConflict }: Lalr, levels: readonly Level[], { file }: Rules): Problem[] {
  if (effective.size > 0 && !hasConflict) return [];
  return levels
    .filter((_, at) => !effective.has(at + 1))
    .map(({ associativity, line }) => ({
      file,
      line,
      message: `this %${associativity} has no effect: no choice between two trees is settled by it; both sides of a choice need a level, under the terminal as the rule writes it or by %prec`,
    }));
}

/** `start` is the category whose automaton counts. Each other one keeps its name for the variant that a text of its own has. */
export function withPrecedence(written: Rules, levels: readonly Level[], start: string): Rules {
  const rules = withOperatorsApart(written, levels);
  const { names, labels } = rules;
  const finished = finishing(rules, allOf(rules));
  const items = new LrItems(rules, finished);
  const lalr = new Lalr(items, new Levels(rules, levels));
  const shown = [...labels.keys()].filter((category) => labels[category] === names[category]);
  const tops = shown.sort((a, b) => Number(names[b] === start) - Number(names[a] === start));
  const starts = tops.map((category): [number, LalrState] => [category, lalr.begin(category)]);
  const idle = idleLevels(lalr, levels, rules);
  if (idle.length > 0) throw new InputError(idle);

  const byState = variantsByState(items, starts);
  const byNextWord = new NextWordSplitter(byState.variants).split(byState.roots);
  const { variants, roots } = minimized(byNextWord.variants, byNextWord.roots);

  const rewriting = new Rewriting(rules);
  const ids = new Map(roots.map((root) => [root, root.category]));
  const counts = new Map<string, number>();
  const idOf = (child: Variant | number): number => {
    if (typeof child === "number") return child;
    return entryOf(ids, child, () => {
      const stem = labels[child.category] ?? names[child.category];
      addTo(counts, stem, 1);
      return rewriting.category(`${stem}^${counts.get(stem)}`, labels[child.category]);
    });
  };
  for (const variant of variants.sort((a, b) => a.category - b.category))
    for (const { origin, children } of variant.rules) rewriting.keep(origin, idOf(variant), children.map(idOf));
  // No tree has these, but `check` is to find them.
  const isFinished = new Set(finished);
  for (const rule of rules.lhs.keys()) if (!isFinished.has(rule)) rewriting.keep(rule);
  return rewriting.finish().rules;
}
