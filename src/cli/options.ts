import { type Command, InvalidArgumentError, Option } from "commander";
import type { ParserOptions } from "../index";
import { CHOICES, DEFAULTS, type Grammar, InputError, Parser, type SentenceOptions } from "../index";
import type { OpenGrammarOptions } from "../node/index";
import { machineLimits, openGrammar } from "../node/index";
import { MOST_MEMORY } from "../support/budget";
import { encodingOf } from "../support/decode";
import { option } from "../support/errors";
import { isStandardInput } from "../support/lines";
import { printNotes } from "./output";

export interface GrammarFlags extends OpenGrammarOptions {
  /** `encoding` is that of the other inputs. */
  readonly grammarEncoding?: string;
}

export interface SentenceFlags extends GrammarFlags, SentenceOptions {
  readonly jobs?: number;
  readonly json?: boolean;
  readonly whole?: boolean;
  readonly input?: "text" | "json";
  readonly prune?: number | boolean;
}

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text: string): number => {
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of at least ${least}`;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Expected a number above 0.");
}

/** The value of an option whose number is left out, so that the library chooses it. */
export const BARE = "default";

export function unlessBare(parse: (text: string) => number): (text: string) => number | true {
  return (text) => text === BARE || parse(text);
}

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}

export function encodingOption(flag = "--encoding", of = "the input"): Option {
  return new Option(`${flag} <name>`, `of ${of}, such as latin1 or gb18030; UTF-8 by default`).argParser((encoding) => {
    try {
      return encodingOf(new Uint8Array(), { encoding });
    } catch {
      throw new InvalidArgumentError("Expected a name such as latin1, gb18030 or shift_jis.");
    }
  });
}

export function withGrammarOptions(command: Command): Command {
  return command
    .optionsGroup("Reading the grammar:")
    .addOption(new Option("--format <name>", "by default told from the name and the content").choices(CHOICES.format))
    .option("--lexicon <file>", "the second file of a bitpar, cs224n or berkeley grammar")
    .addOption(new Option("--weights <reading>", "what the numbers are").choices(CHOICES.weights))
    .option("--normalize", "make each category's probabilities add up to 1")
    .option("--start <symbol>", "the category of a whole sentence")
    .addOption(new Option("--any-start", "let any category cover a sentence").conflicts("start"))
    .option("--unknown-words", "read a word that the grammar lacks as one of its UNK classes")
    .option("--debinarize", "leave binarisation nodes and ^ annotations out of trees")
    .option("--ignore-features", "use only the bare rules of a grammar with features")
    .addOption(encodingOption("--grammar-encoding", "the grammar"));
}

export function withSplitOptions(command: Command): Command {
  const shorthand = (flag: string, split: string, rivals: string[]): Option =>
    new Option(flag, `the same as --split ${split}`).implies({ split }).conflicts(rivals);
  return command
    .optionsGroup("Reading sentences:")
    .addOption(new Option("--split <how>", "how to cut words; text also finds the sentences").choices(CHOICES.split))
    .addOption(shorthand("--tokenize", "penn", ["tagged"]))
    .addOption(shorthand("--tagged", "tagged", []))
    .addOption(encodingOption())
    .option("--whole", "the whole input is one sentence, line ends included")
    .hook("preAction", () => {
      const { whole, split, tagged, tokenize } = command.opts<SentenceFlags & { tagged?: true; tokenize?: true }>();
      if (tagged && split !== "tagged") command.error(`error: --tagged cannot be used with --split ${split}`);
      if (tokenize && split !== "penn" && split !== "text")
        command.error(`error: --tokenize cannot be used with --split ${split}`);
      if (whole && split === "text") command.error("error: --split text finds many sentences, and --whole reads one");
    });
}

function threshold(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError("Expected a number above 0, and at most 1.");
}

/** For the commands whose charts can be steered. */
export function withSteering(command: Command): Command {
  return command
    .addOption(
      new Option("--input <kind>", "json: each line is an object, with words, tags, choices and spans").choices([
        "text",
        "json",
      ]),
    )
    .option(
      "--prune [posterior]",
      `faster but inexact: builds only what a coarse grammar gives this posterior, ${DEFAULTS.prune} by default`,
      unlessBare(threshold),
    )
    .option("--no-prune", "exact and slow under a learned model, which prunes by default")
    .option("--grammar-only", "leave a learned model's span model out")
    .hook("preAction", () => {
      const { input, split } = command.opts<SentenceFlags>();
      if (input === "json" && split) command.error("error: with --input json the words are split already");
    });
}

/** The arguments and options of a command that works through sentences. */
export function withSentences(command: Command): Command {
  command
    .argument("<grammar>", "a grammar file, or english")
    .argument("[sentences]", "one sentence a line, or running text for english; standard input by default");
  return withResources(withSplitOptions(withGrammarOptions(command)));
}

export function withResources(command: Command): Command {
  const { maxMemory, maxWork } = machineLimits();
  return command
    .optionsGroup("Resources:")
    .option("-j, --jobs <n>", "threads; by default all cores, once the input is large enough", wholeNumber(1, 256))
    .option("--max-memory <MB>", "the most memory for one sentence", wholeNumber(1, MOST_MEMORY), maxMemory)
    .option("--max-work <millions>", "the most steps for one sentence", positiveNumber, maxWork);
}

/** The library refuses options that are not its own. */
function picked<Flags, Name extends keyof Flags>(flags: Flags, ...names: Name[]): Pick<Flags, Name> {
  return Object.fromEntries(names.map((name) => [name, flags[name]])) as Pick<Flags, Name>;
}

export function parserFor(grammar: Grammar, flags: ParserOptions): Parser {
  return new Parser(grammar, {
    ...picked(flags, "engine", "beam", "prune", "decode", "prefer", "grammarOnly", "whole", "recover", "split"),
    ...picked(flags, "maxMemory", "maxWork"),
    dependencies: flags.dependencies ?? false,
  });
}

export async function openWithFlags(path: string, flags: GrammarFlags): Promise<Grammar> {
  try {
    return await openGrammar(path, {
      ...picked(flags, "format", "lexicon", "start", "anyStart", "weights", "normalize", "unknownWords"),
      ...picked(flags, "debinarize", "ignoreFeatures"),
      encoding: flags.grammarEncoding,
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const renamed = (message: string): string => message.replace(option("encoding"), option("grammarEncoding"));
    throw new InputError(error.problems.map((problem) => ({ ...problem, message: renamed(problem.message) })));
  }
}

/** Opens a grammar and prints the reader's notes. */
export async function loadGrammar(path: string, flags: GrammarFlags): Promise<Grammar> {
  const grammar = await openWithFlags(path, flags);
  printNotes(grammar.notes, "earley check lists them all");
  return grammar;
}

export function requireOneStandardInput(command: Command, ...paths: (string | undefined)[]): void {
  if (paths.filter(isStandardInput).length > 1) command.error("error: only one input can be standard input");
}
