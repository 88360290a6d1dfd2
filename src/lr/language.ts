// The front door for programming and data languages. It needs no kernel, and reads only EBNF, so that it bundles small.

import { bestDerivation } from "../forest/best";
import { foldDerivation } from "../forest/fold";
import { Forest } from "../forest/forest";
import { PlainModel } from "../fsa/plain-model";
import type { Grammar } from "../grammar/grammar";
import { tableOf } from "../grammar/grammar";
import { readEbnf } from "../notation/formats/ebnf";
import { readText } from "../notation/read-text";
import { spellOut } from "../rewrite/spell-out";
import type { Limits } from "../support/budget";
import { Budget, limitsOf } from "../support/budget";
import { requireChoice, requireOptions } from "../support/check-options";
import { entryOf } from "../support/collections";
import { refuse } from "../support/errors";
import { NumberList } from "../support/number-list";
import type { Failure } from "../text/failure";
import { inputOf, matchingPatterns, tokenOf } from "../text/lattice";
import type { TokenSource } from "../text/lexer";
import { Lexer, listSource } from "../text/lexer";
import type { Token } from "../tree/token";
import type { Actions, RuleActions } from "./actions";
import { actionsByRule, runActions } from "./actions";
import type { Completion } from "./completion";
import { complete } from "./completion";
import { GlrChart } from "./glr-chart";
import { type Derivation, LrParser, SHIFT } from "./lr-parser";
import { keptTable, LrTable } from "./lr-table";
import { Expectations, Walker } from "./progress";
import type { MendedError } from "./recognizer";
import { recognize } from "./recognizer";

/** How a `Language` reads text, and what an ambiguous or faulty text may cost. */
export interface LanguageOptions extends Partial<Limits> {
  /** By default the grammar's own, or else `contextual`. */
  readonly split?: "contextual" | "characters";
}

/** How to evaluate. */
export interface EvaluateOptions {
  /** Mends errors by skipping and inserting tokens. Actions see the inserted ones, which have `mended`. */
  readonly recover?: boolean;
}

/** The value, with the errors that were mended on the way; or else the first place at which the text cannot go on. */
export type Evaluation<Value> =
  | { readonly value: Value; readonly errors: readonly MendedError[]; readonly failure?: undefined }
  | { readonly value?: undefined; readonly errors?: undefined; readonly failure: Failure };

/**
 * Turns whole texts into values, under any context-free grammar. Where a text has several trees, it takes the one that a
 * `Parser` gives. Make one and keep it, as it builds its tables on the way.
 */
export class Language {
  /** The grammar, with the reader's `notes`. */
  readonly grammar: Grammar;
  readonly #model: PlainModel;
  readonly #limits: Limits;
  readonly #expectations: Expectations;
  readonly #table: () => LrTable;
  readonly #parsers = new WeakMap<LrTable, LrParser>();
  readonly #actions = new WeakMap<object, unknown>();

  /** A string is read as EBNF. `readGrammar` reads the other formats. */
  constructor(grammar: string | Grammar, options: LanguageOptions = {}) {
    requireOptions(options, ["split", "maxMemory", "maxWork"]);
    requireChoice("split", options.split, ["contextual", "characters"]);
    this.grammar =
      typeof grammar === "string"
        ? readText([grammar.replace(/^\ufeff/, "").normalize()], {}, () => readEbnf)
        : grammar;
    const split = options.split ?? tableOf(this.grammar).conventions.split ?? "contextual";
    const model = new PlainModel(tableOf(split === "characters" ? spellOut(this.grammar) : this.grammar));
    const { table } = model;
    this.#model = model;
    this.#limits = limitsOf(options);
    this.#expectations = new Expectations(model, new Lexer(model, split));
    this.#table = keptTable(() => new LrTable(table, model.rules(), table.start, table.names.length));
  }

  /** The value that the actions give the text. They run only once its tree is certain, children first and from left to right. */
  evaluate<Value>(text: string, actions: Actions<Value>, options?: EvaluateOptions): Evaluation<Value>;
  /** The same for tokens from a lexer of your own, which the actions get as they are. */
  evaluate<Value, Own extends Token>(
    tokens: readonly Own[],
    actions: Actions<Value, Own>,
    options?: EvaluateOptions,
  ): Evaluation<Value>;
  evaluate<Value>(
    input: string | readonly Token[],
    actions: Actions<Value>,
    options: EvaluateOptions = {},
  ): Evaluation<Value> {
    requireOptions(options, ["recover"]);
    const [model, { lexer }] = [this.#model, this.#expectations];
    if (typeof input !== "string" && !Array.isArray(input)) refuse("expected a text, or a list of tokens");
    const byRule = entryOf(this.#actions, actions, () => actionsByRule(model, actions)) as RuleActions<Value>;
    const source = typeof input === "string" ? lexer.sourceOf(input) : listSource(model, input.map(tokenOf));
    const table = this.#table();
    const parser = entryOf(this.#parsers, table, () => new LrParser(table, (words) => lexer.candidatesOf(words)));
    const derivation = matchingPatterns(() => parser.derive(source));
    if (derivation) return { value: runActions(model, derivation, byRule), errors: [] };
    const { tokens, plain, errors, failure } = matchingPatterns(() =>
      recognize(this.#walker(source), options.recover ?? false),
    );
    if (failure) return { failure };
    const [kept, shown] = [tokens, plain].map((all) => all.filter(({ mended }) => mended !== "skipped"));
    const moves = (errors.length > 0 && parser.derive(listSource(model, kept))?.moves) || this.#bestMoves(kept);
    return { value: runActions(model, { moves, tokenAt: (position) => shown[position] }, byRule), errors };
  }

  /** What fits at an offset of the text, which is its end by default. Errors before it are mended first. */
  complete(text: string, cursor: number = text?.length): Completion {
    if (typeof text !== "string" || !(cursor >= 0 && cursor <= text.length))
      refuse("expected a text, and an offset in it");
    return matchingPatterns(() =>
      complete(text, cursor, (length) => this.#walker(this.#expectations.lexer.sourceOf(text.slice(0, length)))),
    );
  }

  #walker(source: TokenSource): Walker {
    return new Walker(this.#expectations, source, new Budget(this.#limits));
  }

  #bestMoves(tokens: readonly Token[]): Derivation["moves"] {
    const [model, budget] = [this.#model, new Budget(this.#limits)];
    const input = inputOf(model, tokens);
    const filled = { chart: new GlrChart(model, input, budget), budget, restore(): void {} };
    const moves = new NumberList<Int32Array>(Int32Array);
    const forest = new Forest(model.steps(), model.table, filled, input);
    foldDerivation({ forest, get: (item) => bestDerivation(forest, item) }, 0, model.table.weight, {
      shows: () => true,
      word: () => moves.push(SHIFT),
      constituent: (_item, rule) => moves.push(rule),
    });
    return moves;
  }
}
