// A lexicon in which a word may take tags and places that it was not seen with, and in which classes, learnt from the
// rarest words, stand for unknown ones. It estimates P(category | word), and turns that round by the word's count.

import { BackOff } from "../../algebra/back-off";
import { inducedClasses } from "../../grammar/word-classes";
import { addTo, entryOf } from "../../support/collections";
import type { Annotator, Category, Occurrence } from "./annotator";

/** Words that are seen at most this often behave like unknown ones. */
const RARE = 2;
/** A class needs this many rare words; otherwise the next more general one takes them. */
const SEEN_FOR_CLASS = 5;
/** An entry is dropped if its tag is this improbable for the word, or if it is expected this seldom in the treebank. */
const LEAST_TAG_PROBABILITY = 0.003;
const LEAST_EXPECTED = 0.002;
/** The count, for each time that a word was seen, of its likeliest tag directly under the root. */
const LAST_RESORT = 1e-6;

/** By category and word: the number of times that it is expected in the treebank. */
export type Entries = Map<Category, Map<string, number>>;

export function wordOf({ children }: Occurrence): string {
  return children[0].kind.label;
}

class LexiconSmoother {
  readonly entries: Entries = new Map();
  private readonly tagsOfClass = new BackOff<string>(1);
  private readonly tagsOfWord = new BackOff<string>(0.7);
  /** Of each kind of tag: its categories, given a word or a class. */
  private readonly places = new BackOff<Category>(2);

  constructor(
    tags: readonly Occurrence[],
    private readonly annotator: Annotator,
    private readonly thrift: number,
  ) {
    const byWord = new Map<string, Occurrence[]>();
    for (const tag of tags) entryOf(byWord, wordOf(tag), () => []).push(tag);
    const groups = [...byWord.values()];
    const mostForRare = Math.max(
      RARE,
      groups.reduce((least, { length }) => Math.min(least, length), Infinity),
    );
    const rare = groups.filter(({ length }) => length <= mostForRare).flat();
    for (const tag of rare) this.tagsOfClass.add(inducedClasses(wordOf(tag), tag.isFirst), tag.category.kind.label);
    for (const [word, own] of byWord) this.observe(word, own);
    this.addClasses(rare);
    for (const [word, own] of byWord) {
      const isFirst = 2 * own.filter((tag) => tag.isFirst).length > own.length;
      const prior = this.tagsOfClass.distribution(this.classesOf(word, isFirst));
      this.add(word, own.length, this.tagsOfWord.distribution([word], prior), [`word ${word.toLowerCase()}`]);
    }
  }

  private observe(word: string, tags: readonly Occurrence[]): void {
    for (const { category } of tags) {
      this.tagsOfWord.add([word], category.kind.label);
      this.places.add([`${category.kind.name} word ${word.toLowerCase()}`], category);
    }
    // Each word has one vote, as frequent words say little of the others.
    for (const category of new Set(tags.map((tag) => tag.category))) this.places.add([category.kind.name], category);
  }

  private classesOf(word: string, isFirst: boolean): string[] {
    const isKept = (name: string, at: number, all: readonly string[]): boolean =>
      at === all.length - 1 || this.tagsOfClass.count(name) >= SEEN_FOR_CLASS;
    return inducedClasses(word, isFirst).filter(isKept);
  }

  private addClasses(rare: readonly Occurrence[]): void {
    const classes = new Map<string, { count: number; readonly chain: readonly string[] }>();
    for (const tag of rare) {
      const chain = this.classesOf(wordOf(tag), tag.isFirst);
      const [closest] = chain.map((name, at) => entryOf(classes, name, () => ({ count: 1, chain: chain.slice(at) })));
      closest.count++;
      const { name } = tag.category.kind;
      this.places.add([`${name} class ${chain[0]}`, `${name} rare`], tag.category);
    }
    for (const [name, { count, chain }] of classes) {
      this.add(name, count / 2, this.tagsOfClass.distribution(chain), [`class ${name}`, "rare"]);
    }
  }

  private add(word: string, count: number, tags: ReadonlyMap<string, number>, conditions: readonly string[]): void {
    const put = (category: Category, expected: number): void =>
      addTo(
        entryOf(this.entries, category, () => new Map<string, number>()),
        word,
        expected,
      );
    for (const [tag, ofTag] of tags) {
      if (ofTag < LEAST_TAG_PROBABILITY) continue;
      const { name } = this.annotator.tagKind(tag, word);
      const places = this.places.distribution([...conditions.map((condition) => `${name} ${condition}`), name]);
      for (const [category, ofPlace] of places) {
        if (count * ofTag * ofPlace >= LEAST_EXPECTED * Math.sqrt(this.thrift)) put(category, count * ofTag * ofPlace);
      }
    }
    const [likeliest] = [...tags].reduce((best, tag) => (tag[1] > best[1] ? tag : best));
    const place = { parent: this.annotator.root.name };
    put(this.annotator.categoryOf(this.annotator.tagKind(likeliest, word), place), count * LAST_RESORT);
  }
}

export function smoothLexicon(tags: readonly Occurrence[], annotator: Annotator, thrift: number): Entries {
  return new LexiconSmoother(tags, annotator, thrift).entries;
}
