// A grammar on its way to a thread. Rules travel as columns, since copying an object for each takes longer than reading the file.
import type { Compiled } from "../fsa/compile";
import { type Model, modelOf } from "../fsa/model";
import { Grammar } from "../grammar/grammar";
import type { NumberedRule, RuleTable } from "../grammar/rules";

export interface Shipment {
  readonly table: Omit<RuleTable, "rules">;
  /** For each rule: its left-hand side, the number of its children, and the children. */
  readonly symbols: Int32Array;
  readonly probabilities: Float64Array;
  readonly weights: Float64Array;
  readonly compilations: readonly Compiled[];
}

export function packGrammar({ table: { rules, ...table }, compilations }: Model): Shipment {
  const symbols: number[] = [];
  rules.forEach(({ lhs, rhs }) => {
    symbols.push(lhs, rhs.length);
    for (let at = 0; at < rhs.length; at++) symbols.push(rhs[at]);
  });
  return {
    table: { ...table, notes: [] },
    symbols: new Int32Array(symbols),
    probabilities: new Float64Array(rules.map(({ probability }) => probability)),
    weights: new Float64Array(rules.map(({ weight }) => weight)),
    // Training's steps point at rule objects, which a copy would not be.
    compilations: [...compilations.values()].filter(({ purpose }) => purpose !== "training"),
  };
}

export function unpackGrammar({ table, symbols, probabilities, weights, compilations }: Shipment): Grammar {
  const rules: NumberedRule[] = [];
  for (let at = 0; at < symbols.length; ) {
    const lhs = symbols[at++];
    const rhs = new Array<number>(symbols[at++]);
    for (let child = 0; child < rhs.length; child++) rhs[child] = symbols[at++];
    rules.push({ lhs, rhs, probability: probabilities[rules.length], weight: weights[rules.length] });
  }
  const whole = { ...table, rules };
  for (const compiled of compilations) modelOf(whole).compilations.set(compiled.purpose, compiled);
  return Grammar.of(whole);
}
