// The options that commands share, so that each means the same everywhere.
import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { type Command, InvalidArgumentError, Option } from "commander";
import { WEIGHT_READINGS } from "../grammar/draft";
import { READERS } from "../grammar/formats";
import { GRAMMAR_OPTIONS } from "../grammar/read";
import { type Grammar, Parser, type ReadGrammarOptions, readGrammar, type SentenceOptions } from "../index";
import { PARSER_OPTIONS, SPLITS } from "../parser/options";
import { DEFAULT_LIMITS, MOST_MEMORY } from "../support/budget";
import { isStandardInput, nameOf, readBytes } from "./input";
import { printNotes } from "./output";

/** The megabytes of V8's heap that hold only new objects. */
const RESERVED_HEAP = 48;

export interface GrammarFlags extends Omit<ReadGrammarOptions, "file" | "lexicon" | "lexiconFile"> {
  readonly lexicon?: string;
}

export interface SentenceFlags extends GrammarFlags, SentenceOptions {
  readonly jobs?: number;
  readonly json?: boolean;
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

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`);
}

export function withGrammarOptions(command: Command): Command {
  return command
    .optionsGroup("Reading the grammar:")
    .addOption(
      new Option("--format <name>", "by default told from the name and the content").choices(Object.keys(READERS)),
    )
    .option("--lexicon <file>", "the second file of a bitpar or cs224n grammar")
    .addOption(new Option("--weights <reading>", "what the numbers are").choices(WEIGHT_READINGS))
    .option("--normalize", "make each category's probabilities add up to 1")
    .option("--start <symbol>", "the category of a whole sentence")
    .addOption(new Option("--any-start", "let any category cover a sentence").conflicts("start"))
    .option("--unknown-words", "read a word that the grammar lacks as one of its UNK classes")
    .option("--debinarize", "leave binarisation nodes and ^ annotations out of trees");
}

export function withSplitOptions(command: Command): Command {
  const shorthand = (flag: string, split: string, rivals: string[]): Option =>
    new Option(flag, `the same as --split ${split}`).implies({ split }).conflicts(rivals);
  return command
    .optionsGroup("Reading sentences:")
    .addOption(
      new Option(
        "--split <how>",
        "cut lines at spaces, by the grammar's terminals, as raw English, or into word/TAG",
      ).choices(SPLITS),
    )
    .addOption(shorthand("--tokenize", "penn", ["tagged"]))
    .addOption(shorthand("--tagged", "tagged", []));
}

/** The megabytes that the machine, or the container, lets this process have. */
export function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
}

/** Forests and trees live on V8's heap, whose exhaustion would end the process. */
function heapForSentence(): number {
  return Math.max(1, Math.floor((getHeapStatistics().heap_size_limit / 2 ** 20 - RESERVED_HEAP) / 2));
}

/** The arguments and options of a command that works through sentences. */
export function withSentences(command: Command): Command {
  command
    .argument("<grammar>", "a grammar file")
    .argument("[sentences]", "one sentence a line; standard input by default");
  const maxMemory = Math.min(DEFAULT_LIMITS.maxMemory, Math.floor(availableMemory() / 2), heapForSentence());
  return withSplitOptions(withGrammarOptions(command))
    .optionsGroup("Resources:")
    .option("-j, --jobs <n>", "threads; by default all cores, once the input is large enough", wholeNumber(1, 256))
    .option("--max-memory <MB>", "the most memory for one sentence", wholeNumber(1, MOST_MEMORY), maxMemory)
    .option("--max-work <millions>", "the most steps for one sentence", positiveNumber, DEFAULT_LIMITS.maxWork);
}

/** The library refuses options that are not its own. */
function only<Flags extends object>(flags: Flags, names: readonly string[]): Partial<Flags> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => names.includes(name))) as Partial<Flags>;
}

export function parserFor(grammar: Grammar, flags: SentenceFlags): Parser {
  return new Parser(grammar, only(flags, PARSER_OPTIONS));
}

export async function openGrammar(path: string, { lexicon, ...flags }: GrammarFlags): Promise<Grammar> {
  return readGrammar(await readBytes(path), {
    ...only(flags, GRAMMAR_OPTIONS),
    file: nameOf(path),
    start: flags.start?.normalize("NFC"),
    lexicon: lexicon === undefined ? undefined : await readBytes(lexicon),
    lexiconFile: lexicon && nameOf(lexicon),
  });
}

/** Opens a grammar and prints the reader's notes. */
export async function loadGrammar(path: string, flags: GrammarFlags): Promise<Grammar> {
  const grammar = await openGrammar(path, flags);
  printNotes(grammar.notes, "earley check lists them all");
  return grammar;
}

export function requireOneStandardInput(command: Command, ...paths: (string | undefined)[]): void {
  if (paths.filter(isStandardInput).length > 1) command.error("error: only one input can be standard input");
}
