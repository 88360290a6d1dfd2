// The features of a constituent, as trees have them.

/** A lambda term, or a formula of logic. */
export type Term =
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "application"; readonly function: Term; readonly argument: Term }
  /** The `binder` is `lambda`, or a quantifier such as `exists`, `all` or the course's `E`. */
  | { readonly kind: "binding"; readonly binder: string; readonly variable: string; readonly body: Term }
  /** Operands and operators in their order, such as `[p, "&", q]`. Those of a `.gra` file keep their blanks. */
  | { readonly kind: "operation"; readonly parts: readonly (Term | string)[] };

/** An atom, or something with parts. Its `text` is as the grammar's notation would print it. */
export type FeatureValue =
  | string
  | number
  | boolean
  | null
  | { readonly kind: "variable"; readonly text: string }
  | { readonly kind: "term"; readonly text: string; readonly term: Term }
  | { readonly kind: "tuple" | "set"; readonly text: string; readonly items: readonly FeatureValue[] }
  | {
      readonly kind: "structure";
      readonly text: string;
      readonly category?: FeatureValue;
      readonly features: Features;
    };

/** By name. What stands after a slash is the feature `/`. */
export type Features = Readonly<Record<string, FeatureValue>>;

/** A value as its notation prints it. */
export function formatFeature(value: FeatureValue): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  return value === null ? "None" : typeof value === "object" ? value.text : String(value);
}

/** A term in angle brackets, as it stands among other things. */
function formatInner(value: FeatureValue): string {
  return typeof value === "object" && value?.kind === "term" ? `<${value.text}>` : formatFeature(value);
}

/** Features as they follow a category: `[+AUX, NUM=sg]/NP`; and nothing for none. */
export function formatFeatures({ "/": slash, ...features }: Features): string {
  const listed = Object.entries(features).map(([name, value]) => {
    const text = formatInner(value);
    return text === "True" ? `+${name}` : text === "False" ? `-${name}` : `${name}=${text}`;
  });
  return (listed.length > 0 ? `[${listed.join(", ")}]` : "") + (slash === undefined ? "" : `/${formatFeature(slash)}`);
}
