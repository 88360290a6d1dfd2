// From a derivation to a value, with no tree between.

import type { PlainModel } from "../fsa/plain-model";
import { alternativeNameOf } from "../grammar/rules";
import { quote, refuse } from "../support/errors";
import { didYouMean, nearestName } from "../support/suggest";
import type { Place } from "../tree/place";
import { placeOf } from "../tree/place";
import type { Token } from "../tree/token";
import type { Derivation } from "./lr-parser";
import { SHIFT } from "./lr-parser";

/**
 * Makes a constituent's value of its children's. A terminal's value is its token. The parameter may be given a narrower
 * type, such as `[number, Token, number]`.
 */
export type Action<Value, Own = Token> = { act(children: (Value | Own)[], place: Place): Value }["act"];

/** By the name of an alternative, or else of a category. One without an action hands its children's values on as they are. */
export interface Actions<Value, Own = Token> {
  readonly [name: string]: Action<Value, Own>;
}

/** By rule. */
export type RuleActions<Value> = readonly (Action<Value> | undefined)[];

export function actionsByRule<Value>({ table, labels }: PlainModel, actions: Actions<Value>): RuleActions<Value> {
  if (typeof actions !== "object" || !actions) refuse("the actions must be an object of functions");
  const known = [...table.labelNames, ...Object.values(table.places.alternativeNames ?? {}).map(({ name }) => name)];
  const own = new Map(Object.entries(actions));
  for (const [name, action] of own) {
    if (!known.includes(name))
      refuse(
        `the action ${quote(name)} is for no category or named alternative${didYouMean(nearestName(name, known))}`,
      );
    if (typeof action !== "function") refuse(`the action ${quote(name)} must be a function`);
  }
  return Array.from(
    table.lhs,
    (lhs, rule) => own.get(alternativeNameOf(table, rule) ?? "") ?? own.get(labels[lhs] ?? ""),
  );
}

export function runActions<Value>({ table }: PlainModel, derivation: Derivation, actions: RuleActions<Value>): Value {
  const [{ firstChild, names, start }, { moves }] = [table, derivation];
  const values: (Value | Token)[] = [];
  // For each symbol on the parser's stack: where its values begin, and its first token if it has any.
  const firstValues: number[] = [];
  const firstTokens: (Token | undefined)[] = [];
  let [height, position] = [0, 0];
  let last: Token | undefined;
  for (let at = 0; at < moves.length; at++) {
    const rule = moves.at(at);
    if (rule === SHIFT) {
      last = derivation.tokenAt(position++);
      firstTokens[height] = last;
      firstValues[height++] = values.push(last) - 1;
      continue;
    }
    const base = height - (firstChild[rule + 1] - firstChild[rule]);
    if (base === height) firstValues[base] = values.length;
    let first: Token | undefined;
    for (let child = base; child < height && !first; child++) first = firstTokens[child];
    firstTokens[base] = first;
    height = base + 1;
    const action = actions[rule];
    if (action) values.push(action(values.splice(firstValues[base]), placeOf(first, last)));
  }
  if (values.length !== 1)
    refuse(`${quote(names[start])} needs an action, as it has ${values.length} values for this text`);
  return values[0] as Value;
}
