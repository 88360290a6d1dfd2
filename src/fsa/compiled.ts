// What the compiler makes of a grammar, each part when it is first needed, and the file that holds those parts.

import { readCompiledFile, writeCompiledFile } from "../grammar/compiled-file";
import { Grammar, tableOf } from "../grammar/grammar";
import { learnedParts } from "../grammar/learned";
import { PROJECTION_LAYOUT, project } from "../rewrite/projection";
import { entryOf, lazy } from "../support/collections";
import { InputError } from "../support/errors";
import type { Groups } from "../support/groups";
import { NONE } from "../support/groups";
import type { Unpacked } from "../support/packing";
import { pack, unpack } from "../support/packing";
import type { Automaton } from "./automaton";
import { compile } from "./compile";
import type { GrammarImage } from "./layout";
import { IMAGE_VERSION, imageOf } from "./layout";
import { lexiconAttachment } from "./lexical-rules";
import type { Purpose } from "./step-grammar";
import { buildAutomaton } from "./step-grammar";
import { compileSweep, FEWEST_SWEPT_STEPS } from "./sweep-tables";
import { phrasalRules } from "./trie";

type Part = Purpose | "projection" | "sweep";

/** The coarse grammar of pruning. */
export interface Projection extends Omit<Unpacked<typeof PROJECTION_LAYOUT>, "grammar"> {
  readonly grammar: Grammar;
}

const attachmentName = (part: Part): string => `${part} ${IMAGE_VERSION}`;

class Compiled {
  /** By category: the useful rules that need an automaton. */
  readonly phrasalRules: () => Groups = lazy(() => phrasalRules(this.grammar.table, this.grammar.usefulRules));
  readonly projection: () => Projection = lazy(() => {
    const { grammar, ...maps } = unpack(PROJECTION_LAYOUT, this.bytesOf("projection"));
    const { table, attachments } = readCompiledFile(grammar);
    return { ...maps, grammar: Grammar.of(table, attachments) };
  });
  /** What has been packed, or came packed in a compiled file. */
  private readonly packed: Map<string, Uint8Array>;
  private readonly images = new Map<Purpose, GrammarImage>();
  private readonly automata = new Map<number, Automaton>();

  constructor(private readonly grammar: Grammar) {
    this.packed = new Map(grammar.attachments);
  }

  image(purpose: Purpose): GrammarImage {
    return entryOf(this.images, purpose, () => imageOf(this.bytesOf(purpose)));
  }

  sweepTables(): Uint8Array {
    return this.bytesOf("sweep");
  }

  /** The minimal automaton that the image for searches was made of. */
  automaton(category: number): Automaton {
    const { table } = this.grammar;
    return entryOf(this.automata, category, () => buildAutomaton(table, this.phrasalRules(), category, "search"));
  }

  /** The grammar as a compiled file, with these parts. */
  toFile(wanted: readonly Part[]): Uint8Array {
    const { grammar } = this;
    const parts = wanted.map((part) => [attachmentName(part), this.bytesOf(part)] as const);
    return writeCompiledFile(
      grammar.table,
      new Map([lexiconAttachment(grammar), ...parts, ...learnedParts(grammar.attachments)]),
    );
  }

  /** The parts that are there already. */
  get madeParts(): Part[] {
    return (["search", "sums", "projection", "sweep"] as const).filter((part) => this.packed.has(attachmentName(part)));
  }

  private bytesOf(part: Part): Uint8Array {
    return entryOf(this.packed, attachmentName(part), () => {
      const { table, usefulRules: rules } = this.grammar;
      if (part === "sweep") return compileSweep(this.image("search"));
      if (part !== "projection") return compile(table, rules, this.phrasalRules(), part);
      const { coarse, ...maps } = project(table, rules);
      const parts: Part[] = coarse.conventions.labels ? ["sums", "projection"] : ["sums"];
      return pack(PROJECTION_LAYOUT, { ...maps, grammar: compiledOf(Grammar.of(coarse)).toFile(parts) });
    });
  }
}

const newCompiled = (grammar: Grammar): Compiled => new Compiled(grammar);

export function compiledOf(grammar: Grammar): Compiled {
  return grammar.part(newCompiled);
}

/**
 * The grammar with what the parser compiles of it, as bytes that `readGrammar` opens at once: to store, or to send to a
 * worker. Every later release can read them.
 */
export function compileGrammar(grammar: Grammar): Uint8Array {
  const { labelOf, labelNames, conventions } = tableOf(grammar);
  const compiled = compiledOf(grammar);
  // Where categories refine labels, users prune and decode by posteriors, and so those parts are worth their room.
  const isRefined =
    conventions.labels !== "ranked" && labelOf.filter((label) => label !== NONE).length > labelNames.length;
  // A learned model's usual way to a tree needs no image, and images would be half of its file.
  if (grammar.isLearned) return compiled.toFile([]);
  const searching: Part[] =
    compiled.image("search").weight.length < FEWEST_SWEPT_STEPS ? ["search"] : ["search", "sweep"];
  try {
    return compiled.toFile(isRefined ? [...searching, "sums", "projection"] : searching);
  } catch (error) {
    // A grammar whose sums diverge still has best trees.
    if (!(error instanceof InputError)) throw error;
    return compiled.toFile(searching);
  }
}
