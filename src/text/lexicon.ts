// From a token to the symbols that a chart scans for it.

import { patternOf } from "../grammar/conventions";
import { type NumberedRule, type RuleTable, ruleAt, wordOfRule } from "../grammar/rules";
import {
  BERKELEY_SCHEMES,
  inducedClasses,
  isWordClass,
  withNamedBrackets,
  withoutPennQuote,
  withStraightQuotes,
} from "../grammar/word-classes";
import { entryOf } from "../support/collections";
import { composed } from "../support/decode";
import { type Groups, groupItems, membersOf, NONE } from "../support/groups";
import type { Token } from "../tree/token";

/** How the grammar reads a token. Equal entries are the same object. */
export interface LexicalEntry {
  /** The grammar's word; UNKNOWN if it has none for the token. */
  readonly word: number;
  /** The rules `X -> word` that may be used. */
  readonly rules: readonly NumberedRule[];
  /** What covers the token: each rule's category, in order, and then the word itself if longer rules may use it. */
  readonly symbols: readonly number[];
  readonly weights: readonly number[];
  /** The same for all entries with the same symbols. */
  readonly key: string;
  /** The chart is to predict all that this may begin, and not only what the word itself does. */
  readonly wider?: LexicalEntry;
  /** By symbol, where a caller gave several readings: the token that is meant. */
  readonly tokens?: readonly Token[];
}

export const UNKNOWN = -1;

function entryFor(word: number, rules: readonly NumberedRule[], standsAlone: boolean): LexicalEntry {
  const symbols = rules.map(({ lhs }) => lhs);
  const weights = rules.map(({ weight }) => weight);
  if (standsAlone) {
    symbols.push(word);
    weights.push(0);
  }
  return { word, rules, symbols, weights, key: symbols.join() };
}

/** By word: those of the rules that are `X -> word`. */
export function rulesByWord(table: RuleTable, rules: Int32Array): Groups {
  return groupItems(
    rules,
    rules.map((rule) => wordOfRule(table, rule)),
    table.names.length,
  );
}

export class Lexicon {
  private readonly literals = new Map<string, number>();
  private readonly patterns: { readonly name: string; readonly word: number; readonly whole: RegExp }[];
  private readonly entries = new Map<number | string, LexicalEntry>();
  private rarestByTag?: Map<string | undefined, Map<number, NumberedRule>>;

  /** `labels` are what trees show for each category. */
  constructor(
    private readonly table: RuleTable,
    readonly rulesByWord: Groups,
    private readonly labels: readonly (string | undefined)[],
  ) {
    const { names, categoryCount, conventions } = table;
    for (let word = categoryCount; word < names.length; word++) this.literals.set(names[word], word);
    this.patterns = conventions.patterns.flatMap((name) => {
      const word = this.literals.get(name);
      this.literals.delete(name);
      return word === undefined ? [] : [{ name, word, whole: patternOf(name, "whole") }];
    });
  }

  readonly knows = (text: string): boolean => this.literals.has(this.spellingOf(text));

  /** The labels that a word can stand under alone. */
  get tags(): string[] {
    return [...this.rarestWords().keys()].filter((tag) => tag !== undefined);
  }

  isTag(label: string): boolean {
    return this.rarestWords().has(label);
  }

  entryOfWord(word: number): LexicalEntry {
    return entryOf(this.entries, word, () => {
      if (word === UNKNOWN) return entryFor(word, [], false);
      const rules = Array.from(membersOf(this.rulesByWord, word), (id) => ruleAt(this.table, id));
      return entryFor(word, rules, word < this.table.symbolCount);
    });
  }

  read(token: Token, position: number): LexicalEntry {
    const text = this.spellingOf(token.terminal ?? token.word);
    const known = this.literals.get(text) ?? this.patterns.find(({ name }) => name === token.terminal)?.word;
    if (known !== undefined && token.tag === undefined) return this.entryOfWord(known);
    const candidates = this.standIns(text, position === 0);
    if (known !== undefined) candidates.unshift(known);
    return token.tag === undefined
      ? this.entryOfWord(candidates[0] ?? UNKNOWN)
      : this.readTagged(candidates, token.tag);
  }

  /** The class that would stand for the text, if the grammar lacked it. */
  classOf(text: string): number | undefined {
    return this.standIns(text, false).find((word) => isWordClass(this.table.names[word]));
  }

  private spellingOf(text: string): string {
    return composed(this.table.conventions.unknownWords === "learned" ? withStraightQuotes(text) : text);
  }

  /** The grammar's words that can stand for a text that it does not spell, closest first. */
  private standIns(text: string, isFirst: boolean): number[] {
    const matched = this.patterns.find(({ whole }) => whole.test(text));
    if (matched) return [matched.word];
    const scheme = this.table.conventions.unknownWords;
    if (!scheme) return [];
    const names = [withNamedBrackets(text)];
    if (scheme !== "induced" && scheme !== "learned")
      names.push(...BERKELEY_SCHEMES[scheme](text, isFirst, this.knows));
    else {
      if (scheme === "learned") names.push(withoutPennQuote(text).replace("`", "'"));
      // A capital says little at the start of a sentence, and so do capitals throughout.
      if (isFirst || (text.length > 3 && text === text.toUpperCase())) names.push(text.toLowerCase());
      names.push(...inducedClasses(text, isFirst));
    }
    return names.flatMap((name) => this.literals.get(name) ?? []);
  }

  /** The tagger is trusted: under a category of the tag that never saw it, a word weighs as the tag's rarest word. */
  private readTagged(candidates: readonly number[], tag: string): LexicalEntry {
    const rarest = this.rarestWords().get(tag);
    if (!rarest) return this.entryOfWord(UNKNOWN);
    const fitting = (word: number): NumberedRule[] => this.entryOfWord(word).rules.filter(({ lhs }) => rarest.has(lhs));
    const word = candidates.find((candidate) => fitting(candidate).length > 0) ?? candidates[0] ?? UNKNOWN;
    return entryOf(this.entries, `${word} ${tag}`, () => {
      const seen = new Map(fitting(word).map((rule) => [rule.lhs, rule]));
      const unseen = [...rarest.values()].reduce((heaviest, rule) => (rule.weight > heaviest.weight ? rule : heaviest));
      const rhs = [word === UNKNOWN ? this.table.names.length : word];
      const rules = Array.from(rarest.keys(), (lhs) => seen.get(lhs) ?? { id: NONE, lhs, rhs, weight: unseen.weight });
      return entryFor(rhs[0], rules, false);
    });
  }

  private rarestWords(): Map<string | undefined, Map<number, NumberedRule>> {
    if (this.rarestByTag) return this.rarestByTag;
    this.rarestByTag = new Map();
    for (const id of this.rulesByWord.members) {
      const rule = ruleAt(this.table, id);
      const rarest = entryOf(this.rarestByTag, this.labels[rule.lhs], () => new Map<number, NumberedRule>());
      if (rule.weight > (rarest.get(rule.lhs)?.weight ?? -Infinity)) rarest.set(rule.lhs, rule);
    }
    return this.rarestByTag;
  }
}
