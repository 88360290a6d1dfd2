// The front door for programming and data languages. It needs no kernel, and reads only EBNF, so that it bundles small.

import type { Split } from "../grammar/conventions";
import type { Grammar } from "../grammar/grammar";
import { refuseFeatures, tableOf } from "../grammar/grammar";
import { placeOfRule } from "../grammar/rules";
import { undefinedCategories } from "../grammar/undefined";
import { readEbnf } from "../notation/formats/ebnf";
import { readText, withOneSpellingOfAccents } from "../notation/read-text";
import { Source } from "../notation/source";
import { lexicalGrammar } from "../rewrite/lexical";
import type { Limits } from "../support/budget";
import { Budget, LIMIT_OPTIONS, limitsOf } from "../support/budget";
import { InputError, refuse } from "../support/errors";
import { checkOptions, FLAG, oneOf } from "../support/options";
import type { Failure } from "../text/failure";
import { tokenOf } from "../text/lattice";
import { matchingPatterns } from "../text/lexer";
import { listSource, type TextSource } from "../text/sources";
import { splitAtSpaces, splitText } from "../text/split";
import type { Token } from "../tree/token";
import type { Actions, TypedActions, ValueOf } from "./actions";
import { evaluatorOf } from "./actions";
import type { Completion } from "./completion";
import { complete } from "./completion";
import type { Preference } from "./derive";
import { derive } from "./derive";
import type { MendedError, TextParser } from "./text-parser";
import { sourcesOf } from "./text-source";

/** How a `Language` reads text, and what a text may cost. */
export interface LanguageOptions extends Partial<Limits> {
  /** By default the grammar's own. */
  readonly split?: "spaces" | "contextual" | "characters";
  /** For every text, as in `EvaluateOptions`. */
  readonly prefer?: Preference;
}

/** How to evaluate. */
export interface EvaluateOptions {
  /** Mends errors by skipping and inserting tokens. Actions see the inserted ones, which have `mended`. */
  readonly recover?: boolean;
  /** Settles an ambiguous text, as `%prefer` does in the grammar. */
  readonly prefer?: Preference;
  /** Lists the ignored text that is not white space, with its places. */
  readonly comments?: boolean;
}

/** The value, with the errors that were mended on the way; or else where the text cannot go on, or has two readings. */
export type Evaluation<Value> =
  | {
      readonly value: Value;
      readonly errors: readonly MendedError[];
      readonly comments?: readonly Token[];
      readonly failure?: undefined;
    }
  | {
      readonly value?: undefined;
      readonly errors?: undefined;
      readonly comments?: undefined;
      readonly failure: Failure<"ambiguous">;
    };

const OWN_SPLITS: readonly Split[] = ["spaces", "contextual", "characters"];

function commentsIn(source: TextSource, parser: TextParser): Token[] {
  const comments: Token[] = [];
  let at = 0;
  const gapUntil = (start: number, end: number): void => {
    for (const gap of source.gapsIn(at, start))
      if (source.text.slice(...gap).trim() !== "") comments.push(source.tokenAt(...gap));
    at = Math.max(at, end);
  };
  for (let position = 0; position <= parser.tokenCount; position++) {
    for (const { offset = 0, endOffset = 0 } of parser.skipped.get(position) ?? []) gapUntil(offset, endOffset);
    const { start, end } =
      position < parser.tokenCount ? parser.boundsAt(position) : { start: source.text.length, end: Infinity };
    if (start < end) gapUntil(start, end);
  }
  return comments;
}

/** Turns whole texts into values, under any context-free grammar. Make one and keep it, as it builds its tables on the way. */
export class Language {
  /** The grammar, with the reader's `notes`. */
  readonly grammar: Grammar;
  readonly #lexical: Grammar;
  readonly #split: Split;
  readonly #prefer?: Preference;
  readonly #limits: Limits;

  /** A string is read as EBNF, and `readGrammar` reads the other formats. Throws an `InputError` if a category has no rule. */
  constructor(grammar: string | Grammar, options: LanguageOptions = {}) {
    checkOptions(options, { split: oneOf(OWN_SPLITS), prefer: oneOf(["longest"]), ...LIMIT_OPTIONS });
    this.grammar = typeof grammar === "string" ? readOwnText(grammar) : grammar;
    refuseFeatures(this.grammar, "a Language");
    const table = tableOf(this.grammar);
    const missing = undefinedCategories(table).map(([rule, message]) => ({ ...placeOfRule(table, rule), message }));
    if (missing.length > 0) throw new InputError(missing);
    this.#split = options.split ?? this.grammar.split;
    this.#prefer = options.prefer;
    this.#lexical = lexicalGrammar(this.grammar, this.#split);
    this.#limits = limitsOf(options);
  }

  /** The value that the actions give the text. They run only once its tree is certain, children first and from left to right. */
  evaluate<Value>(text: string, actions: Actions<Value>, options?: EvaluateOptions): Evaluation<Value>;
  /** The same for tokens from a lexer of your own, which the actions get as they are. */
  evaluate<Value, Own extends Token>(
    tokens: readonly Own[],
    actions: Actions<Value, Own>,
    options?: EvaluateOptions,
  ): Evaluation<Value>;
  /** The same for actions with types of their own. `Value` is that of the start symbol's. */
  evaluate<Own extends TypedActions<Own>, Value = ValueOf<Own>>(
    input: string | readonly Token[],
    actions: Own,
    options?: EvaluateOptions,
  ): Evaluation<Value>;
  evaluate<Value>(
    input: string | readonly Token[],
    actions: Actions<Value>,
    options?: EvaluateOptions,
  ): Evaluation<Value> {
    if (options !== undefined) checkOptions(options, { recover: FLAG, prefer: oneOf(["longest"]), comments: FLAG });
    if (typeof input !== "string" && !Array.isArray(input)) refuse("expected a text, or a list of tokens");
    const { recover, prefer = this.#prefer, comments } = options ?? {};
    const grammar = this.#lexical;
    const evaluate = evaluatorOf(grammar, actions);
    const budget = new Budget(this.#limits);
    const tokens = typeof input === "string" ? this.#wordsOf(input, budget) : input.map(tokenOf);
    const sources = tokens ? undefined : sourcesOf(grammar, input as string, this.#split, budget);
    const source = sources?.source ?? listSource(grammar, tokens ?? []);
    const derived = matchingPatterns(() => derive(grammar, source, budget, { recover, prefer }));
    if (derived.failure) return derived;
    const { derivation, parser } = derived;
    const found = comments && { comments: sources ? commentsIn(sources.plain, parser) : [] };
    return { value: evaluate(derivation), errors: parser.errors, ...found };
  }

  /** What fits at an offset of the text, which is its end by default. Errors before it are mended first. */
  complete(text: string, cursor: number = text?.length): Completion {
    if (typeof text !== "string" || !(cursor >= 0 && cursor <= text.length))
      refuse("expected a text, and an offset in it");
    return matchingPatterns(() => complete(this.#lexical, text, cursor, this.#split, new Budget(this.#limits)));
  }

  /** Undefined where the lexer cuts the text. */
  #wordsOf(text: string, budget: Budget): Token[] | undefined {
    if (!OWN_SPLITS.includes(this.#split))
      refuse("this grammar is for natural text; pass the tokens of parser.tokenize");
    return this.#split === "spaces" ? splitText(text, splitAtSpaces, true, budget) : undefined;
  }
}

function readOwnText(text: string): Grammar {
  const source = new Source(withOneSpellingOfAccents(text.replace(/^\ufeff/, "")), undefined);
  return readText(source, undefined, {}, { read: readEbnf, name: "ebnf" });
}
