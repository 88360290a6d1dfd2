// Applies the chosen refinements, and names the categories that they make: `NP^base^S` is a base NP under an S.

import type { RuleSymbol } from "../../grammar/rule-list";
import { escapeLabel } from "../../grammar/symbols";
import { entryOf } from "../../support/collections";
import { foldTree, isTag, type Tree } from "../../tree/tree";
import type { Kind, Place, Refinement } from "./refinements";

/** A kind in a place. */
export interface Category {
  readonly kind: Kind;
  readonly name: string;
  /** The label of its parent, if it is marked with that. */
  readonly parent?: string;
}

/** A constituent of the treebank. Those that are alike are one object, so a treebank costs a pointer for each. */
export interface Occurrence {
  readonly category: Category;
  readonly children: readonly Category[];
  /** Whether it begins its sentence. */
  readonly isFirst: boolean;
}

export function symbolOf({ kind, name }: Category): RuleSymbol {
  return kind.type === "word" ? { word: kind.label } : name;
}

interface Marked {
  readonly kind: Kind;
  readonly children: readonly Marked[];
  readonly start: number;
}

/** Makes one object for each kind and category, so that they can be compared and counted. */
export class Annotator {
  /** The start symbol, which has no marks. */
  readonly root: Category;
  private readonly kinds = new Map<string, Kind>();
  private readonly categories = new Map<Kind, Map<string, Category>>();
  private readonly ids = new Map<Category, number>();
  private readonly distinct = new Map<string, Occurrence>();
  private readonly fromBelow: readonly Refinement[];
  private readonly fromAbove: readonly Refinement[];

  /** With `isPlain`, labels are the names as they stand. */
  constructor(
    rootLabel: string,
    refinements: readonly Refinement[],
    private readonly isPlain: boolean,
  ) {
    this.fromBelow = refinements.filter((refinement) => refinement.ofWord ?? refinement.ofChildren);
    this.fromAbove = refinements.filter((refinement) => refinement.ofPlace);
    this.root = { kind: { label: rootLabel, type: "phrase", marks: [], name: "root" }, name: rootLabel };
  }

  tagKind(tag: string, word: string): Kind {
    const lower = word.toLowerCase();
    const marks = this.fromBelow.map((refinement) => refinement.ofWord?.(lower, tag) ?? "");
    return this.kind(tag, "tag", marks);
  }

  /** The marks of a phrase after one more child. `marks` is undefined before the first. */
  marksAfter(label: string, marks: readonly string[] | undefined, child: Kind): string[] {
    if (label === this.root.name) return [];
    return this.fromBelow.map((refinement, at) => refinement.ofChildren?.(label, marks?.[at], child) ?? "");
  }

  categoryOf(kind: Kind, place: Place): Category {
    // Any tag may have to stand under the root, so one category each must do there.
    const { parent } = place;
    const seen = parent === this.root.name ? { parent } : place;
    const marks =
      kind.type === "word" ? [] : this.fromAbove.map((refinement) => refinement.ofPlace?.(kind, seen) ?? "");
    const known = entryOf(this.categories, kind, () => new Map<string, Category>());
    return entryOf(known, marks.join(" "), () => ({
      kind,
      name: this.nameOf(kind.label, [...kind.marks, ...marks]),
      parent: marks.includes(parent) ? parent : undefined,
    }));
  }

  /** The constituents of a tree whose top is the root, each before its children. */
  occurrences(tree: Tree): Occurrence[] {
    const top = foldTree<Marked>(tree, {
      leaf: ({ word, start }) => ({ kind: this.kind(word, "word", []), children: [], start }),
      node: (node, children) => ({ kind: this.kindOf(node, children), children, start: node.start }),
    });
    const agenda = [{ node: top, category: this.root }];
    const occurrences: Occurrence[] = [];
    for (const { node, category } of agenda) {
      const children = node.children.map((child, at, all): Category => {
        const own = this.categoryOf(child.kind, {
          parent: category.kind.label,
          grandparent: at === 0 && all.length <= 2 ? category.parent : undefined,
          isOnlyChild: all.length === 1,
          nextSister: all[at + 1]?.kind,
        });
        if (child.kind.type !== "word") agenda.push({ node: child, category: own });
        return own;
      });
      const isFirst = node.start === 0;
      const key = [category, ...children]
        .map((own) => entryOf(this.ids, own, () => this.ids.size))
        .join(isFirst ? "," : " ");
      occurrences.push(entryOf(this.distinct, key, () => ({ category, children, isFirst })));
    }
    return occurrences;
  }

  private kindOf(node: Tree, children: readonly Marked[]): Kind {
    if (isTag(node)) return this.tagKind(node.label, children[0].kind.label);
    let marks: string[] | undefined;
    for (const child of children) marks = this.marksAfter(node.label, marks, child.kind);
    return this.kind(node.label, "phrase", marks ?? []);
  }

  private kind(label: string, type: Kind["type"], marks: readonly string[]): Kind {
    const name = `${type} ${label} ${marks.join()}`;
    return entryOf(this.kinds, name, () => ({ label, type, marks, name }));
  }

  private nameOf(label: string, marks: readonly string[]): string {
    return this.isPlain ? label : [label, ...marks.filter(Boolean)].map(escapeLabel).join("^");
  }
}
