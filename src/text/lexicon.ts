// From a token to the symbols that a chart scans for it.

import { rulesByWord } from "../fsa/lexical-rules";
import type { Grammar } from "../grammar/grammar";
import { type NumberedRule, type RuleTable, ruleAt } from "../grammar/rules";
import { TIGHT } from "../grammar/symbols";
import {
  BERKELEY_SCHEMES,
  inducedClasses,
  isWordClass,
  withNamedBrackets,
  withoutPennQuote,
  withStraightQuotes,
} from "../grammar/word-classes";
import { entryOf } from "../support/collections";
import { type Groups, membersOf, NONE } from "../support/groups";
import { composed } from "../support/strings";
import type { Token } from "../tree/token";
import { type Lexer, lexerOf, NO_WORDS } from "./lexer";

/**
 * The edges of the lattice over one token, each of which has a word, a symbol and a weight. Without steering, equal entries
 * are the same object.
 */
export interface LexicalEntry {
  /** By edge: the grammar's word. There is no edge if the grammar lacks the token. */
  readonly words: readonly number[];
  /** By edge: what covers the token. That is the category of a rule `X -> word`, or the word itself if longer rules use it. */
  readonly symbols: readonly number[];
  readonly weights: readonly number[];
  /** The rules of the edges that have one, which come first. */
  readonly rules: readonly NumberedRule[];
  /** The first of the grammar's words that the token is, even if no tree has it; UNKNOWN if there is none. */
  readonly word: number;
  /** The same for all entries with the same symbols. */
  readonly key: string;
  /** The chart is to predict all that this may begin, and not only what the word itself does. */
  readonly wider?: LexicalEntry;
  /** By edge, where a caller gave several readings: the token that is meant. */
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
  return { word, words: symbols.map(() => word), rules, symbols, weights, key: symbols.join() };
}

/** One entry with the edges of several, to each of which its reading may add a weight and a token. */
export function joinedEntry(
  readings: readonly { readonly entry: LexicalEntry; readonly weight?: number; readonly token?: Token }[],
): LexicalEntry {
  const all = readings.flatMap(({ entry, weight = 0, token }) =>
    entry.symbols.map((symbol, at) => ({
      symbol,
      token,
      word: entry.words[at],
      rule: entry.rules[at],
      weight: entry.weights[at] + weight,
    })),
  );
  const edges = [...all.filter(({ rule }) => rule), ...all.filter(({ rule }) => !rule)];
  const symbols = edges.map(({ symbol }) => symbol);
  return {
    word: readings.find(({ entry }) => entry.word !== UNKNOWN)?.entry.word ?? UNKNOWN,
    words: edges.map(({ word }) => word),
    rules: edges.flatMap(({ rule }) => rule ?? []),
    symbols,
    weights: edges.map(({ weight }) => weight),
    key: symbols.join(),
    ...(readings[0]?.token && { tokens: edges.map(({ token }) => token as Token) }),
  };
}

export class Lexicon {
  readonly rulesByWord: Groups;
  private readonly table: RuleTable;
  private readonly lexer: Lexer;
  private readonly entries = new Map<number | string, LexicalEntry>();
  private rarestByTag?: Map<string | undefined, Map<number, NumberedRule>>;

  constructor(grammar: Grammar) {
    this.table = grammar.table;
    this.lexer = lexerOf(grammar);
    this.rulesByWord = grammar.part(rulesByWord);
  }

  readonly knows = (text: string): boolean => this.lexer.wordsNamed(this.spellingOf(text)).length > 0;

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

  /** The grammar's words that the token can be. `before` is the token before it, which a tight word must touch. */
  wordsOf(token: Token, position: number, before?: Token): readonly number[] {
    const { terminal, terminals = [terminal] } = token;
    const words = terminals.flatMap((name) => {
      const named = name === undefined ? NO_WORDS : this.lexer.wordsNamed(this.spellingOf(name));
      const text = this.spellingOf(name ?? token.word);
      const own = named.length > 0 ? named : this.lexer.wordsOf(text);
      return own.length > 0 ? own : this.standIns(text, position === 0).slice(0, 1);
    });
    const hasGap = (before?.endOffset ?? Infinity) < (token.offset ?? 0);
    return hasGap ? words.filter((word) => !(this.table.kindOf[word] & TIGHT)) : words;
  }

  read(token: Token, position: number, before?: Token): LexicalEntry {
    const words = this.wordsOf(token, position, before);
    if (token.tag !== undefined) {
      const standIns = this.standIns(this.spellingOf(token.terminal ?? token.word), position === 0);
      return this.readTagged([...words, ...standIns], token.tag);
    }
    if (words.length < 2) return this.entryOfWord(words[0] ?? UNKNOWN);
    const join = (): LexicalEntry =>
      joinedEntry(Array.from(new Set(words), (word) => ({ entry: this.entryOfWord(word) })));
    return entryOf(this.entries, words.join(), join);
  }

  /** The class that would stand for the text, if the grammar lacked it. */
  classOf(text: string): number | undefined {
    const name = this.standInNames(text, false).find(
      (own) => isWordClass(own) && this.lexer.wordsNamed(own).length > 0,
    );
    return name === undefined ? undefined : this.lexer.wordsNamed(name)[0];
  }

  private spellingOf(text: string): string {
    const { unknownWords, split } = this.table.conventions;
    if (split === "characters") return text;
    return composed(unknownWords === "learned" ? withStraightQuotes(text) : text);
  }

  /** The grammar's words that can stand for a text that it does not spell, closest first. */
  private standIns(text: string, isFirst: boolean): number[] {
    return this.standInNames(text, isFirst).flatMap((name) => this.lexer.wordsNamed(name));
  }

  private standInNames(text: string, isFirst: boolean): string[] {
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
    return names;
  }

  /** The tagger is trusted: under a category of the tag that never saw it, a word weighs as the tag's rarest word. */
  private readTagged(candidates: readonly number[], tag: string): LexicalEntry {
    const rarest = this.rarestWords().get(tag) ?? this.rarestWords().get(withNamedBrackets(tag));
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
      const rarest = entryOf(this.rarestByTag, this.table.labels[rule.lhs], () => new Map<number, NumberedRule>());
      if (rule.weight > (rarest.get(rule.lhs)?.weight ?? -Infinity)) rarest.set(rule.lhs, rule);
    }
    return this.rarestByTag;
  }
}

const newLexicon = (grammar: Grammar): Lexicon => new Lexicon(grammar);

export function lexiconOf(grammar: Grammar): Lexicon {
  return grammar.part(newLexicon);
}
