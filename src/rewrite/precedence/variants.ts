// Grammars whose categories are *variants* of another grammar's: each has some of its category's trees.

import type { Productions } from "../../algebra/productions";
import { allOf, finishing, ProductionList } from "../../algebra/productions";
import type { TerminalSet } from "../../grammar/lr-items";
import { entryOf } from "../../support/collections";
import { refuse } from "../../support/errors";

export interface Variant {
  readonly category: number;
  rules: VariantRule[];
}

export interface VariantRule {
  /** The rule that it is a copy of. */
  readonly origin: number;
  /** A word is its id. */
  readonly children: readonly (Variant | number)[];
  /** The words that may not come next. */
  readonly barred?: TerminalSet;
}

const MOST_RULES = 1_000_000;

/** Makes each variant when it is first named, and its rules afterwards, so that nothing recurses. */
export class VariantMaker {
  private readonly made = new Map<string, { variant: Variant; makeRules(): VariantRule[] }>();

  variant(key: string, category: number, makeRules: () => VariantRule[]): Variant {
    return entryOf(this.made, key, () => ({ variant: { category, rules: [] }, makeRules })).variant;
  }

  finish(): Variant[] {
    let count = 0;
    for (const { variant, makeRules } of this.made.values()) {
      variant.rules = makeRules();
      count += variant.rules.length;
      if (count > MOST_RULES) refuse(`precedence would give this grammar over ${MOST_RULES} rules`);
    }
    return Array.from(this.made.values(), ({ variant }) => variant);
  }
}

/** The variants as productions, numbered as they are listed. A word's number is its id, raised by their count. */
export function productionsOf(variants: readonly Variant[]): Productions {
  const numbers = new Map(variants.map((variant, number) => [variant, number]));
  const list = new ProductionList(variants.length);
  for (const [variant, number] of numbers) {
    for (const { children } of variant.rules) {
      const rhs = children.map((own) =>
        typeof own === "number" ? variants.length + own : (numbers.get(own) as number),
      );
      list.add(number, rhs, 0);
    }
  }
  return list.view();
}

/**
 * Drops the rules that can never finish, and then makes one of all the variants that have the same rules, by Moore's
 * refinement. Returns the variants that are left, and what has become of each of the `roots`.
 */
export function minimized(
  all: readonly Variant[],
  roots: readonly Variant[],
): { variants: Variant[]; roots: Variant[] } {
  const productions = productionsOf(all);
  const finishes = new Set(finishing(productions, allOf(productions)));
  let id = 0;
  for (const variant of all) variant.rules = variant.rules.filter(() => finishes.has(id++));

  let classOf = new Map(all.map((variant) => [variant, variant.category]));
  const describe = ({ origin, barred, children }: VariantRule): string =>
    `${origin}/${barred?.id}/${children.map((child) => (typeof child === "number" ? "" : classOf.get(child)))}`;
  for (let before = -1, count = 0; count !== before; ) {
    const classes = new Map<string, number>();
    const refined = (variant: Variant): number =>
      entryOf(classes, `${classOf.get(variant)} ${variant.rules.map(describe)}`, () => classes.size);
    classOf = new Map(all.map((variant) => [variant, refined(variant)]));
    before = count;
    count = classes.size;
  }

  const maker = new VariantMaker();
  const merged = (variant: Variant): Variant =>
    maker.variant(`${classOf.get(variant)}`, variant.category, () =>
      variant.rules.map((rule) => ({
        ...rule,
        children: rule.children.map((child) => (typeof child === "number" ? child : merged(child))),
      })),
    );
  return { roots: roots.map(merged), variants: maker.finish() };
}
