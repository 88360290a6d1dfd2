// From a derivation to a value, with no tree between.

import type { Derivation } from "../forest/derivation";
import { type Constituent, foldDerivation } from "../forest/derivation";
import type { Grammar } from "../grammar/grammar";
import type { Marks } from "../grammar/rule-list";
import { marksOf } from "../grammar/rules";
import { isEmptyMatch } from "../rewrite/empty-matches";
import { quote, refuse } from "../support/errors";
import { NONE } from "../support/groups";
import { didYouMean, nearestName } from "../support/suggest";
import type { Place } from "../tree/place";
import { placeAfter, placeOf } from "../tree/place";
import type { Token } from "../tree/token";

/**
 * Makes a constituent's value of its children's. A terminal's value is its token. The parameter may be given a narrower
 * type, such as `[number, Token, number]`.
 */
export type Action<Value, Own = Token> = { act(children: (Value | Own)[], place: Place): Value }["act"];

/** Actions that declare their own parameters: as `earley types` writes them, and wherever children are named. */
export type TypedActions<Own> = { readonly [Name in keyof Own]?: (children: never, place: Place) => unknown };

/** What any of these actions returns. */
export type ValueOf<Own extends TypedActions<Own>> = ReturnType<NonNullable<Own[keyof Own]>>;

/** By the name of an alternative, or else of a category. One without an action hands its children's values on as they are. */
export interface Actions<Value, Own = Token> {
  readonly [name: string]: Action<Value, Own>;
}

/** What running actions needs to know of a grammar's rules. A part of the grammar. */
function actionTable({ table }: Grammar): {
  /** The number of each name that an action may have. */
  readonly numbers: ReadonlyMap<string, number>;
  /** By rule: the numbers of its alternative's name and of its label. Any other has the last number. */
  readonly named: Int32Array;
  readonly labelled: Int32Array;
  readonly marks: readonly (Marks | undefined)[];
  readonly isEmptyMatch: readonly boolean[];
} {
  const marks = Array.from(table.lhs, (_, rule) => marksOf(table, rule));
  const names = new Set([...table.labelNames, ...marks.flatMap((own) => own?.name ?? [])]);
  const numbers = new Map(Array.from(names, (name, number) => [name, number]));
  const isShown = (rule: number): boolean => table.labelOf[table.lhs[rule]] !== NONE;
  return {
    numbers,
    named: table.lhs.map((_, rule) => (isShown(rule) ? numbers.get(marks[rule]?.name ?? "") : undefined) ?? names.size),
    labelled: table.lhs.map((lhs, rule) => (isShown(rule) ? table.labelOf[lhs] : names.size)),
    marks: marks.map((own) => (own?.fields ? own : undefined)),
    isEmptyMatch: marks.map((_, rule) => isEmptyMatch(table, rule)),
  };
}

interface NamedChild {
  readonly name: string;
  /** Where its values are. */
  readonly first: number;
  readonly end: number;
}

/** Gathers named children. Those of a repetition are noted when its hidden rules are finished. */
class Fields {
  private readonly noted: NamedChild[] = [];

  note({ starts, base }: Constituent<unknown>, { fieldOf = [] }: Marks): void {
    for (const [child, name] of fieldOf.entries())
      if (name) this.noted.push({ name, first: starts[base + child], end: starts[base + child + 1] });
  }

  /** Forgets the constituent's named children, and returns them. */
  take({ starts, base }: Constituent<unknown>): NamedChild[] {
    return this.noted.splice(
      this.noted.findLastIndex(({ first, end }) => first < starts[base] && end <= starts[base]) + 1,
    );
  }
}

function byName(
  own: readonly NamedChild[],
  values: readonly unknown[],
  { fields = {} }: Marks,
): Record<string, unknown> {
  const entries = Object.entries(fields).map(([name, multiplicity]) => {
    const found = own.filter((child) => child.name === name).flatMap(({ first, end }) => values.slice(first, end));
    if (multiplicity !== "many" && (found.length > 1 || (multiplicity === "one" && found.length === 0)))
      refuse(`the child ${quote(name)} needs an action, as it has ${found.length} values for this text`);
    return [name, multiplicity === "many" ? found : found[0]];
  });
  return Object.fromEntries(entries);
}

/** Checks the actions, and returns the function that runs them on a derivation. */
export function evaluatorOf<Value>(grammar: Grammar, actions: Actions<Value>): (derivation: Derivation) => Value {
  if (typeof actions !== "object" || !actions) refuse("the actions must be an object of functions");
  const { table } = grammar;
  const { numbers, named, labelled, marks, isEmptyMatch: isEmpty } = grammar.part(actionTable);
  const byNumber = new Array<Action<Value> | undefined>(numbers.size + 1).fill(undefined);
  // An instance of a class has methods, and may have fields and helpers beside them.
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(actions));
  for (const name of isPlain
    ? Object.keys(actions)
    : [...numbers.keys()].filter((own) => own in actions && !(own in {}))) {
    const number =
      numbers.get(name) ??
      refuse(
        `the action ${quote(name)} is for no category or named alternative${didYouMean(nearestName(name, [...numbers.keys()]))}`,
      );
    if (typeof actions[name] !== "function") refuse(`the action ${quote(name)} must be a function`);
    byNumber[number] = actions[name];
  }
  return (derivation) => {
    const fields = new Fields();
    const top = foldDerivation<Value | Token>(table, derivation, {
      word: (token) => token,
      finish(constituent) {
        const { rule, values, last } = constituent;
        const own = marks[rule];
        if (own) fields.note(constituent, own);
        const taken = own && labelled[rule] < numbers.size ? fields.take(constituent) : undefined;
        const action = byNumber[named[rule]] ?? byNumber[labelled[rule]];
        if (action) {
          const object = own && taken && byName(taken, values, own);
          const children = constituent.takeChildren();
          values.push(action.call(actions, (object ?? children) as typeof children, placeOf(constituent.first, last)));
        } else if (isEmpty[rule]) values.push({ word: "", ...placeAfter(last) });
      },
    });
    if (top.length !== 1)
      refuse(`${quote(grammar.start)} needs an action, as it has ${top.length} values for this text`);
    return top[0] as Value;
  };
}
