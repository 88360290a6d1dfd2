// Lambda terms: substitution that avoids capture, and reduction. Both notations share it.

import { LimitError } from "../support/errors";
import type { Term } from "../tree/features";

/** Each walk over a term calls itself, and no term is deeper than this. */
const MOST_DEPTH = 400;
/** Of one reduction: the parts of terms that it looks at. So it bounds the result's size too. */
const MOST_STEPS = 200_000;

export const LAMBDA = "lambda";

export function beyondLimit(what: string): never {
  throw new LimitError(what, "maxWork", 0);
}

export function partsOf(term: Term): readonly Term[] {
  if (term.kind === "name") return [];
  if (term.kind === "operation") return term.parts.filter((part) => typeof part !== "string");
  return term.kind === "binding" ? [term.body] : [term.function, term.argument];
}

function withParts(term: Term, change: (part: Term) => Term): Term {
  if (term.kind === "name") return term;
  if (term.kind === "operation")
    return { ...term, parts: term.parts.map((part) => (typeof part === "string" ? part : change(part))) };
  if (term.kind === "binding") return { ...term, body: change(term.body) };
  return applied(change(term.function), change(term.argument));
}

export const named = (name: string): Term => ({ kind: "name", name });
export const applied = (own: Term, argument: Term): Term => ({ kind: "application", function: own, argument });

const freeByTerm = new WeakMap<Term, ReadonlySet<string>>();

function requireDepth(depth: number): void {
  if (depth > MOST_DEPTH) beyondLimit(`a meaning is nested deeper than the limit of ${MOST_DEPTH}`);
}

/** In the order in which they first stand. */
export function freeNames(term: Term, depth = 0): ReadonlySet<string> {
  const known = freeByTerm.get(term);
  if (known) return known;
  requireDepth(depth);
  const free = new Set(term.kind === "name" ? [term.name] : []);
  for (const part of partsOf(term)) for (const name of freeNames(part, depth + 1)) free.add(name);
  if (term.kind === "binding") free.delete(term.variable);
  freeByTerm.set(term, free);
  return free;
}

class Reduction {
  private steps = 0;

  /** All at once. A variable that would capture a name gets a number: `x` becomes `x1`. */
  substitute(term: Term, values: ReadonlyMap<string, Term>, depth: number): Term {
    this.step(depth);
    const free = freeNames(term);
    const used = [...values].filter(([name]) => free.has(name));
    if (used.length === 0) return term;
    if (term.kind === "name") return used[0][1];
    if (term.kind !== "binding") return withParts(term, (part) => this.substitute(part, values, depth + 1));
    const captures = (name: string): boolean => used.some(([, value]) => freeNames(value).has(name));
    let { variable } = term;
    const inner = new Map(used);
    if (captures(variable)) {
      const stem = variable.replace(/(?<=\D)\d+$/, "");
      for (let number = 1; captures(variable) || free.has(variable); number++) variable = `${stem}${number}`;
      inner.set(term.variable, named(variable));
    }
    return { ...term, variable, body: this.substitute(term.body, inner, depth + 1) };
  }

  /** The leftmost outermost redex goes first, which finds the normal form if there is one. */
  normalize(term: Term, depth: number): Term {
    const waiting: Term[] = [];
    let head = term;
    for (; ; this.step(depth + waiting.length)) {
      if (head.kind === "application") {
        waiting.push(head.argument);
        head = head.function;
      } else if (head.kind === "binding" && head.binder === LAMBDA && waiting.length > 0)
        head = this.substitute(head.body, new Map([[head.variable, waiting.pop() as Term]]), depth);
      else break;
    }
    this.step(depth + waiting.length);
    const below = (part: Term): Term => this.normalize(part, depth + waiting.length + 1);
    return waiting.reduceRight((own, argument) => applied(own, below(argument)), withParts(head, below));
  }

  private step(depth: number): void {
    requireDepth(depth);
    if (++this.steps > MOST_STEPS) beyondLimit(`a meaning is not reduced within the limit of ${MOST_STEPS} steps`);
  }
}

export function substituted(term: Term, values: ReadonlyMap<string, Term>): Term {
  return new Reduction().substitute(term, values, 0);
}

/** Throws a `LimitError` if the normal form is too far off, or there is none. */
export function reduced(term: Term): Term {
  return new Reduction().normalize(term, 0);
}

/** The same for terms that differ only in the names of their bound variables. */
export function keyOfTerm(term: Term, bound: readonly string[] = []): string {
  if (term.kind === "name")
    return bound.includes(term.name) ? `${bound.lastIndexOf(term.name)}` : JSON.stringify(term.name);
  if (term.kind === "binding") return `${term.binder}(${keyOfTerm(term.body, [...bound, term.variable])})`;
  const parts = term.kind === "operation" ? term.parts : [term.function, term.argument];
  return `(${parts.map((part) => (typeof part === "string" ? `<${part.trim()}>` : keyOfTerm(part, bound))).join()})`;
}

/** `f(a)(b)` as `f` and `[a, b]`. */
export function uncurried(term: Term): { head: Term; arguments: Term[] } {
  const found: Term[] = [];
  let head = term;
  for (; head.kind === "application"; head = head.function) found.unshift(head.argument);
  return { head, arguments: found };
}
