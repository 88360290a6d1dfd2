// Ways to refine a treebank's categories, after Johnson (1998) and Klein and Manning (2003). Each gives a node a mark,
// or "" for none. Unlike theirs, none looks at traces or function tags, which a parse lacks: the marks follow from the
// bare tree, so a tree has one derivation, and counts, k-best lists and sums are about trees.

/** A node as its parent sees it: its label, and the marks that come from below. */
export interface Kind {
  readonly label: string;
  readonly type: "phrase" | "tag" | "word";
  /** By refinement. */
  readonly marks: readonly string[];
  /** Unique among kinds. */
  readonly name: string;
}

/** Where a node stands. */
export interface Place {
  readonly parent: string;
  /** Known only to the first of at most two children, whose rule still names the parent's whole category. */
  readonly grandparent?: string;
  readonly isOnlyChild?: boolean;
  readonly nextSister?: Kind;
}

export interface Refinement {
  /** Marks a tag by its word, which is in lower case. */
  ofWord?(word: string, tag: string): string;
  /** Marks a phrase by its children, one at a time: `mark` is what those before gave, and undefined at the first. */
  ofChildren?(label: string, mark: string | undefined, child: Kind): string;
  ofPlace?(kind: Kind, place: Place): string;
}

export function when(condition: unknown, mark: string): string {
  return condition ? mark : "";
}

function isVerb({ label, type }: Kind): boolean {
  return type === "tag" && /^(VB|MD)/.test(label);
}

const VERB_FORM = /^(finite|to|vb[gn]?)$/;

function verbFormOf(child: Kind): string {
  if (child.label === "VP") return child.marks.find((mark) => VERB_FORM.test(mark)) ?? "";
  if (/^(VB[DPZ]|MD)$/.test(child.label)) return "finite";
  return when(/^(VB[GN]?|TO)$/.test(child.label), child.label.toLowerCase());
}

/** What a subject and its verb agree in. `I` and `you` take the verbs of the plural, and so count as that. */
function numberOf(label: string, mark: string | undefined, child: Kind): string {
  const inherited = child.marks.find((own) => own === "singular" || own === "plural") ?? "";
  if (label === "VP") return mark || (isVerb(child) || child.label === "VP" ? inherited : "");
  if (label !== "NP") return "";
  if (child.label === "CC") return "plural";
  const isHead = /^(NN|PRP$)/.test(child.label) || (mark === undefined && /^(NP|DT)$/.test(child.label));
  return isHead ? inherited : (mark ?? "");
}

/**
 * A change that makes an induced grammar more accurate. Trees come out without it. Those up to `unary` suit any
 * treebank; the others act only on the Penn Treebank's labels.
 */
export type Transform =
  | "word-classes"
  | "markov"
  | "parent"
  | "tag-parent"
  | "only-child"
  | "unary"
  | "preposition"
  | "complement"
  | "auxiliary"
  | "verb-form"
  | "has-verb"
  | "subject"
  | "possessive"
  | "base-np"
  | "number";

export type RefinementName = Exclude<Transform, "word-classes" | "markov">;

export const REFINEMENTS: Readonly<Record<RefinementName, Refinement>> = {
  parent: { ofPlace: ({ type }, { parent }) => when(type === "phrase", parent) },
  "tag-parent": { ofPlace: ({ type }, { parent }) => when(type === "tag", parent) },
  "only-child": { ofPlace: ({ type }, { isOnlyChild }) => when(type === "tag" && isOnlyChild, "only") },
  unary: { ofChildren: (_, mark) => when(mark === undefined, "unary") },
  preposition: {
    ofPlace: ({ label }, { grandparent }) => when(grandparent && /^(IN|TO)$/.test(label), `in-${grandparent}`),
  },
  complement: {
    ofPlace: (kind, { nextSister }) => when(nextSister?.type === "phrase" && isVerb(kind), `with-${nextSister?.label}`),
  },
  auxiliary: {
    ofWord: (word, tag) =>
      when(tag.startsWith("VB") && /^(am|is|are|was|were|be|been|being|['’](m|s|re))$/.test(word), "be") ||
      when(tag.startsWith("VB") && /^(has|have|had|having|['’](ve|d))$/.test(word), "have"),
  },
  "verb-form": {
    ofChildren: (label, mark, child) =>
      mark || (label === "VP" || (label === "S" && child.label === "VP") ? verbFormOf(child) : ""),
  },
  "has-verb": {
    ofChildren: (label, mark, child) =>
      mark ||
      when(
        !/^(VP|S)$/.test(label) && (isVerb(child) || /^(VP|S)$/.test(child.label) || child.marks.includes("verb")),
        "verb",
      ),
  },
  subject: { ofChildren: (label, mark, child) => mark || when(label === "S" && child.label === "NP", "subject") },
  possessive: { ofChildren: (label, _, child) => when(label === "NP" && child.label === "POS", "possessive") },
  "base-np": {
    ofChildren: (label, mark, { type }) => when(label === "NP" && mark !== "" && type !== "phrase", "base"),
  },
  number: {
    ofWord: (word, tag) =>
      when(tag === "VBZ" || (tag === "VBD" && word === "was"), "singular") ||
      when(
        /^(VBP|NNP?S)$/.test(tag) || (/^(VBD|PRP|DT)$/.test(tag) && /^(were|i|you|we|they|these|those)$/.test(word)),
        "plural",
      ),
    ofChildren: numberOf,
  },
};
