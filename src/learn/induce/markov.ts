// Horizontal Markovisation of variable order (Klein and Manning 2003), smoothed. A phrase's children are drawn from the
// last to the first, each given its right sister, and each state of that chain becomes a hidden category:
//
//     NP -> DT JJ NN PP   becomes   NP -> @NP|1 PP     @NP|1 -> @NP|2 NN     @NP|2 -> DT JJ
//
// A state knows its own last child, so the parser merges all the ways into it before it attaches that child. Rules that
// branch to the right parse several times as slowly.

import { BackOff } from "../../algebra/back-off";
import type { DraftRule, RuleSymbol } from "../../grammar/rule-list";
import { escapeLabel } from "../../grammar/symbols";
import { addTo, entryOf } from "../../support/collections";
import { type Annotator, type Category, type Occurrence, symbolOf } from "./annotator";
import type { Kind } from "./refinements";

const CAUTION = 3;
/** A state remembers its right sister, and then its phrase's category too, only if it was seen this often so. */
const SEEN_FOR_SISTER = 15;
const SEEN_FOR_CATEGORY = 40;
/** A rule is dropped if it is both this improbable and expected this seldom in the treebank. */
const LEAST_PROBABILITY = 0.005;
const LEAST_EXPECTED = 0.03;
/** The probability of each child that the root takes only so that every sentence has a parse. */
const LAST_RESORT = 1e-7;

/** A child, with the marks that its phrase has up to and with it. */
interface Link {
  readonly id: number;
  readonly label: string;
  readonly child: Kind;
  readonly marks: readonly string[];
  readonly isFirst: boolean;
}

/** What the link before `link` depends on. */
interface History {
  readonly link: Link;
  /** The label of the child after it; "" if there is none. */
  readonly sister?: string;
  readonly phrase?: Category;
}

function conditionsOf({ link: { id, label, child, marks }, sister, phrase }: History): string[] {
  const general = `${label} ${marks.join()}`;
  return [
    ...(phrase ? [`${id} ${sister} ${phrase.name}`] : []),
    ...(sister === undefined ? [] : [`${id} ${sister}`]),
    `${id}`,
    ...(child.marks.some(Boolean) ? [`of ${general} ${child.label}`] : []),
    `of ${general}`,
  ];
}

function conditionsOfLast({ name, kind }: Category): string[] {
  return [`last ${name}`, `last of ${kind.name}`, `giving ${kind.label} ${kind.marks.join()}`];
}

/** A hidden category: the children up to and with `last`. */
interface State {
  readonly name: string;
  readonly history: History;
  readonly last: Category;
}

class Markovizer {
  private readonly rules: DraftRule[] = [];
  private readonly model = new BackOff<Link>(CAUTION);
  private readonly links = new Map<string, Link>();
  private readonly linksAfter = new Map<Link | string, Map<Kind, Link>>();
  private readonly counts = new Map<Category, number>();
  private readonly states = new Map<string, State>();
  private readonly lastResorts: Link[];

  constructor(
    phrases: readonly Occurrence[],
    private readonly tags: ReadonlySet<Category>,
    private readonly annotator: Annotator,
    private readonly thrift: number,
  ) {
    for (const phrase of phrases) this.observe(phrase);
    const { name: root } = annotator.root;
    const underRoot = [...tags, ...this.counts.keys()].filter(
      (category) => category === annotator.categoryOf(category.kind, { parent: root }),
    );
    this.lastResorts = underRoot
      .filter((category) => tags.has(category) || (this.counts.get(category) ?? 0) >= SEEN_FOR_SISTER)
      .flatMap(({ kind }) => [this.linkAfter(root, kind), this.linkAfter(this.linkAfter(root, kind), kind)]);
  }

  allRules(): DraftRule[] {
    for (const [phrase, count] of this.counts) this.addPhrase(phrase, count);
    // The states grow in number while they are read.
    for (const { name, history, last } of this.states.values()) {
      this.addPairs(name, history, last, 1, this.model.count(conditionsOf(history)[0]));
    }
    return this.rules;
  }

  private observe({ category, children }: Occurrence): void {
    addTo(this.counts, category, 1);
    const chain: Link[] = [];
    for (const { kind } of children) chain.push(this.linkAfter(chain.at(-1) ?? category.kind.label, kind));
    this.model.add(conditionsOfLast(category), chain[chain.length - 1]);
    for (const link of chain.slice(0, -1)) this.model.add([`giving ${link.label} ${link.marks.join()}`], link);
    for (let at = 1; at < chain.length; at++) {
      const history = { link: chain[at], sister: chain[at + 1]?.child.label ?? "", phrase: category };
      this.model.add(conditionsOf(history), chain[at - 1]);
    }
  }

  /** `before` is the phrase's label for a first child. */
  private linkAfter(before: Link | string, child: Kind): Link {
    const known = entryOf(this.linksAfter, before, () => new Map<Kind, Link>());
    return entryOf(known, child, () => {
      const isFirst = typeof before === "string";
      const label = isFirst ? before : before.label;
      const marks = this.annotator.marksAfter(label, isFirst ? undefined : before.marks, child);
      const key = `${label} ${marks.join()} ${child.name} ${isFirst}`;
      return entryOf(this.links, key, () => ({ id: this.links.size, label, child, marks, isFirst }));
    });
  }

  /** The links that are worth a rule, with their part of `share`. `count` is how often the rules' category was seen. */
  private choices(label: string, drawn: [Link, number][], share: number, count: number): Map<Link, number> {
    const total = drawn.reduce((sum, [, probability]) => sum + probability, 0);
    const least = Math.min(LEAST_PROBABILITY, (this.thrift * LEAST_EXPECTED) / (count + 1));
    const isRoot = label === this.annotator.root.name;
    const choices = new Map(isRoot ? this.lastResorts.map((link) => [link, share * LAST_RESORT]) : []);
    for (const [link, probability] of drawn) {
      if ((share * probability) / total >= least) addTo(choices, link, (share * probability) / total);
    }
    return choices;
  }

  private exists(category: Category): boolean {
    return category.kind.type === "word" || this.counts.has(category) || this.tags.has(category);
  }

  private addPhrase(phrase: Category, count: number): void {
    const { label } = phrase.kind;
    for (const [link, share] of this.choices(label, [...this.model.distribution(conditionsOfLast(phrase))], 1, count)) {
      const { child, isFirst } = link;
      const place = { parent: label, grandparent: isFirst ? phrase.parent : undefined, isOnlyChild: isFirst };
      const last = this.annotator.categoryOf(child, place);
      if (!this.exists(last)) continue;
      if (isFirst) this.rules.push({ lhs: phrase.name, rhs: [symbolOf(last)], value: share });
      else this.addPairs(phrase.name, { link, sister: "", phrase }, last, share, count);
    }
  }

  /** Adds the rules that end in `last`, which together have the probability `share`. */
  private addPairs(lhs: string, history: History, last: Category, share: number, count: number): void {
    const { link, sister, phrase } = history;
    // A general condition also offers links after which this child would give other marks.
    const drawn = [...this.model.distribution(conditionsOf(history))].filter(
      ([before]) => this.linkAfter(before, link.child) === link,
    );
    for (const [before, value] of this.choices(link.label, drawn, share, count)) {
      const grandparent = before.isFirst && sister === "" ? phrase?.parent : undefined;
      const own = this.annotator.categoryOf(before.child, { parent: link.label, grandparent, nextSister: link.child });
      if (!this.exists(own)) continue;
      const left = before.isFirst
        ? symbolOf(own)
        : this.stateOf({ link: before, sister: link.child.label, phrase }, own);
      this.rules.push({ lhs, rhs: [left, symbolOf(last)], value });
    }
  }

  private stateOf(whole: History, last: Category): RuleSymbol {
    const seen = (history: History): number => this.model.count(conditionsOf(history)[0]) / this.thrift;
    const { link, sister, phrase } = whole;
    let history = whole;
    if (!phrase || seen(whole) < SEEN_FOR_CATEGORY) {
      history = seen({ link, sister }) < SEEN_FOR_SISTER ? { link } : { link, sister };
    }
    const name = `@${escapeLabel(link.label)}|${this.states.size + 1}`;
    return entryOf(this.states, `${conditionsOf(history)[0]} ${last.name}`, () => ({ name, history, last })).name;
  }
}

/** `tags` are the categories that the lexicon has. Each category's values are to be divided by their total. */
export function markovRules(
  phrases: readonly Occurrence[],
  tags: ReadonlySet<Category>,
  annotator: Annotator,
  thrift: number,
): DraftRule[] {
  return new Markovizer(phrases, tags, annotator, thrift).allRules();
}
