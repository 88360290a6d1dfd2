// Attributes as the course's `buildattrs` has them. They are flat, and a missing one agrees with anything. To apply a rule is to
// fill in what its specs equate, until nothing changes. Only the left side's values go up.

import { lazy } from "../../support/collections";
import { LineFault } from "../../support/errors";
import type { Features, Term } from "../../tree/features";
import type { Clash, FeatureRule, Formalism, RuleProgress, Sign } from "../formalism";
import { keyOfTerm, reduced, substituted } from "../terms";
import type { Spec } from "./read";
import { isPosition, readSpecs } from "./read";
import { formatGraTerm, readGraTerm } from "./terms";

type Attributes = Map<string, Term>;

const BUILT_IN = ["head", "sem"];

class GraSign implements Sign {
  readonly key: string;
  private readonly sorted: [string, Term][];

  constructor(readonly attributes: ReadonlyMap<string, Term>) {
    this.sorted = [...attributes].sort(([a], [b]) => (a < b ? -1 : 1));
    this.key = this.sorted.map(([name, value]) => `${name}=${keyOfTerm(value)}`).join(" ");
  }

  features(): Features {
    return Object.fromEntries(
      this.sorted.map(([name, term]) => [
        name,
        term.kind === "name" ? term.name : { kind: "term", text: formatGraTerm(term), term },
      ]),
    );
  }
}

const NO_SIGN = new GraSign(new Map());

interface Rule {
  readonly specs: readonly Spec[];
  readonly childCount: number;
  /** The attributes that `=i` leaves alone. */
  readonly named: ReadonlySet<string | undefined>;
}

/** Gives the left side's attributes. Children that are missing have none. */
function apply({ specs, childCount, named }: Rule, children: readonly GraSign[]): Attributes | Clash {
  const positions: Attributes[] = Array.from(
    { length: childCount + 1 },
    (_, at) => new Map(children[at - 1]?.attributes),
  );
  const variables: Attributes = new Map();
  let isChanged = true;
  let clash: Clash | undefined;
  const fill = (holder: Attributes, name: string, value: Term, feature = name): void => {
    const own = holder.get(name);
    isChanged ||= !own;
    if (!own) holder.set(name, value);
    else if (own !== value && keyOfTerm(own) !== keyOfTerm(value)) {
      const newest = children[children.length - 1]?.attributes.get(feature);
      const [wanted, found] = (own === newest ? [value, own] : [own, value]).map(formatGraTerm);
      clash ??= { feature, wanted, found };
    }
  };
  const equate = (one: Attributes, name: string, other: Attributes, otherName: string): void => {
    if (one.has(name)) fill(other, otherName, one.get(name) as Term, name);
    else if (other.has(otherName)) fill(one, name, other.get(otherName) as Term);
  };
  const open = new Set(specs);
  while (isChanged && !clash) {
    isChanged = false;
    for (const spec of open) {
      const { position, name, value, parameters } = spec;
      const own = positions[position];
      const sources = parameters.map((free): [Attributes, string] =>
        isPosition(free) ? [positions[Number(free)], name ?? ""] : [variables, free],
      );
      if (name === undefined) {
        const [[other]] = sources;
        for (const each of [...own.keys(), ...other.keys()]) if (!named.has(each)) equate(own, each, other, each);
      } else if (value.kind === "name" && sources.length > 0) equate(own, name, ...sources[0]);
      else if (sources.every(([holder, key]) => holder.has(key))) {
        const values = new Map(sources.map(([holder, key], at) => [parameters[at], holder.get(key) as Term]));
        fill(own, name, reduced(substituted(value, values)));
        open.delete(spec);
      }
    }
  }
  return clash ?? positions[0];
}

function progressOf(rule: Rule, children: readonly GraSign[]): RuleProgress | undefined {
  const attributes = apply(rule, children);
  if (!(attributes instanceof Map)) return undefined;
  const result = lazy(() => new GraSign(attributes));
  return {
    key: children.length === rule.childCount ? result().key : children.map(({ key }) => key).join("\n"),
    next: (child) => progressOf(rule, [...children, (child as GraSign | undefined) ?? NO_SIGN]),
    clashWith: (child) => apply(rule, [...children, child as GraSign]) as Clash,
    result,
    identity: () => undefined,
  };
}

/** A child's attribute is only read if it goes into a variable that nothing uses but the left side's attribute of that name. */
function testedBy(specs: readonly Spec[]): FeatureRule["tested"] {
  const ofChildren = specs.filter(({ position }) => position > 0);
  if (ofChildren.some(({ name, position, parameters }) => name === undefined && Number(parameters[0]) !== position))
    return "all";
  const isOnlyRead = (spec: Spec): boolean => {
    const [variable] = spec.parameters;
    const users = specs.filter((other) => other !== spec && other.parameters.includes(variable));
    const isVariable = spec.value.kind === "name" && variable !== undefined && !isPosition(variable);
    return isVariable && users.every(({ position, name }) => position === 0 && name === spec.name);
  };
  return ofChildren.flatMap((spec) => (spec.name === undefined || isOnlyRead(spec) ? [] : spec.name));
}

export const GRA: Formalism = {
  builtIn: BUILT_IN,
  ruleOver: () => "start[] sentence",

  read(text) {
    const { specs, childCount } = readSpecs(text);
    const named = new Set(specs.map(({ name }) => name));
    return {
      names: specs.flatMap(({ name }) => name ?? []),
      tested: testedBy(specs),
      begin: (untested) =>
        progressOf({ specs: specs.filter(({ name = "" }) => !untested.has(name)), childCount, named }, []),
    };
  },

  word(text, untested) {
    try {
      const term = reduced(readGraTerm(text));
      return new GraSign(new Map(BUILT_IN.filter((name) => !untested.has(name)).map((name) => [name, term])));
    } catch (error) {
      if (error instanceof LineFault) return NO_SIGN;
      throw error;
    }
  },
};
