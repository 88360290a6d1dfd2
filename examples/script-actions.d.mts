// The actions of a grammar, as `earley types` wrote them.
import type { Place, Token } from "earley-fsa";

/** What each category stands for. Narrow it with a type of your own. */
export interface Values {
  Program: unknown;
  Statement: unknown;
  Expression: unknown;
  Name: unknown;
  Number: unknown;
}

/** An action may be left out where the child's value can stand for its parent. */
export type Unless<Child, Parent, Action> = [Child] extends [Parent] ? Partial<Action> : Action;

export type Actions<Value extends Values = Values> =
  & { Program: (children: [] | [...Value["Statement"][]], place: Place) => Value["Program"] }
  & { let: (children: { name: Value["Name"]; value: Value["Expression"] }, place: Place) => Value["Statement"] }
  & { print: (children: { value: Value["Expression"] }, place: Place) => Value["Statement"] }
  & { while: (children: { test: Value["Expression"]; body: Value["Statement"][] }, place: Place) => Value["Statement"] }
  & { binary: (children: { left: Value["Expression"]; operator: Token; right: Value["Expression"] }, place: Place) => Value["Expression"] }
  & { group: (children: { inside: Value["Expression"] }, place: Place) => Value["Expression"] }
  & Unless<Value["Name"] | Value["Number"], Value["Expression"], { Expression: (children: [Value["Name"]] | [Value["Number"]], place: Place) => Value["Expression"] }>
  & Unless<Token, Value["Name"], { Name: (children: [Token], place: Place) => Value["Name"] }>
  & Unless<Token, Value["Number"], { Number: (children: [Token], place: Place) => Value["Number"] }>;
