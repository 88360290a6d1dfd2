// The stack parsers' shared machine: its states, and what each operation does. The operations are those of the CS224N
// course (Stanford, 2003). All three strategies are special cases of generalised left-corner parsing (Demers 1977).
import type { RuleSymbol } from "../../grammar/rule-list";

/** What a stack parser can do. */
export type Operation =
  "begin" | "shift" | "pop" | "expand" | "reduce" | "reduce-attach" | "leftcorner" | "leftcorner-attach" | "halt";

export interface StackRule {
  readonly lhs: string;
  readonly rhs: readonly RuleSymbol[];
}

export interface StackAction {
  readonly operation: Operation;
  readonly rule?: StackRule;
}

/** A stack never changes, so a search goes back by keeping the old one. */
export interface Stack {
  readonly symbol: RuleSymbol;
  /** Whether the symbol is still to be found: the course writes a bar over it. */
  readonly isPredicted: boolean;
  readonly below?: Stack;
}

export interface State {
  readonly stack?: Stack;
  /** The number of words that are read. */
  readonly position: number;
}

/**
 * An operation that uses a rule takes the first `found` of its children off the stack, and predicts the others. It then
 * either `attaches`, which uses up the prediction of the rule's category, or leaves that category under them.
 */
const RULE_OPERATIONS: Partial<Record<Operation, { found(length: number): number; readonly attaches: boolean }>> = {
  expand: { found: () => 0, attaches: true },
  reduce: { found: (length) => length, attaches: false },
  "reduce-attach": { found: (length) => length, attaches: true },
  leftcorner: { found: (length) => Math.min(1, length), attaches: false },
  "leftcorner-attach": { found: (length) => Math.min(1, length), attaches: true },
};

export function symbolName(symbol: RuleSymbol): string {
  return typeof symbol === "string" ? symbol : symbol.word;
}

function hasOnTop(stack: Stack | undefined, symbol: RuleSymbol, isPredicted: boolean): stack is Stack {
  if (stack?.isPredicted !== isPredicted) return false;
  return typeof stack.symbol === typeof symbol && symbolName(stack.symbol) === symbolName(symbol);
}

export function initialState(start: string): State {
  return { stack: { symbol: start, isPredicted: true }, position: 0 };
}

/** The state after the action; undefined if it cannot be taken. `words` are the sentence's, as the grammar has them. */
export function perform(
  { stack, position }: State,
  { operation, rule }: StackAction,
  words: readonly string[],
): State | undefined {
  const effect = RULE_OPERATIONS[operation];
  if (!rule || !effect) {
    if (operation === "halt") return !stack && position === words.length ? { position } : undefined;
    if (position === words.length || !stack) return undefined;
    const symbol = { word: words[position] };
    if (operation === "shift") return { stack: { symbol, isPredicted: false, below: stack }, position: position + 1 };
    return hasOnTop(stack, symbol, true) ? { stack: stack.below, position: position + 1 } : undefined;
  }
  const found = effect.found(rule.rhs.length);
  let top = stack;
  for (let at = found - 1; at >= 0; at--) {
    if (!hasOnTop(top, rule.rhs[at], false)) return undefined;
    top = top.below;
  }
  if (!top || (effect.attaches && !hasOnTop(top, rule.lhs, true))) return undefined;
  top = effect.attaches ? top.below : { symbol: rule.lhs, isPredicted: false, below: top };
  for (let at = rule.rhs.length - 1; at >= found; at--) top = { symbol: rule.rhs[at], isPredicted: true, below: top };
  return { stack: top, position };
}
