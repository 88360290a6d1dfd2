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
export type RuleActions<Value, Own> = readonly (Action<Value, Own> | undefined)[];

export function actionsByRule<Value, Own>(
  { table, labels }: PlainModel,
  actions: Actions<Value, Own>,
): RuleActions<Value, Own> {
  if (typeof actions !== "object" || !actions) refuse("the actions must be an object of functions");
  const known = [...table.labelNames, ...Object.values(table.places.alternativeNames ?? {})];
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

export function runActions<Value, Own extends Token>(
  { table }: PlainModel,
  { tokens, moves }: Derivation<Own>,
  actions: RuleActions<Value, Own>,
): Value {
  const { firstChild, names, start } = table;
  const values: (Value | Own)[] = [];
  // For each symbol on the parser's stack: where its values and its tokens begin.
  const [firstValues, firstTokens]: number[][] = [[], []];
  let [height, position] = [0, 0];
  for (let at = 0; at < moves.length; at++) {
    const rule = moves[at];
    const childCount = rule === SHIFT ? 0 : firstChild[rule + 1] - firstChild[rule];
    if (childCount === 0) {
      firstValues[height] = values.length;
      firstTokens[height] = position;
    }
    height += 1 - childCount;
    const action = rule === SHIFT ? undefined : actions[rule];
    if (rule === SHIFT) values.push(tokens[position++]);
    else if (action)
      values.push(action(values.splice(firstValues[height - 1]), placeOf(tokens, firstTokens[height - 1], position)));
  }
  if (values.length !== 1)
    refuse(`${quote(names[start])} needs an action, as it has ${values.length} values for this text`);
  return values[0] as Value;
}
