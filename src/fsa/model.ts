import type { Attachments } from "../grammar/compiled-file";
import { readCompiledFile, writeCompiledFile } from "../grammar/compiled-file";
import { type Grammar, tableOf } from "../grammar/grammar";
import { learnedPart } from "../grammar/learned";
import type { RuleTable } from "../grammar/rules";
import { PROJECTION_LAYOUT, project } from "../rewrite/projection";
import { entryOf, lazy } from "../support/collections";
import { InputError } from "../support/errors";
import { NONE } from "../support/groups";
import type { Unpacked } from "../support/packing";
import { GROUPS_LAYOUT, pack, unpack } from "../support/packing";
import type { Automaton } from "./automaton";
import { compile } from "./compile";
import type { GrammarImage } from "./layout";
import { IMAGE_VERSION, imageOf } from "./layout";
import { PlainModel } from "./plain-model";
import type { Purpose } from "./step-grammar";
import { buildAutomaton } from "./step-grammar";

type Part = Purpose | "lexicon" | "projection";

export interface Projection extends Omit<Unpacked<typeof PROJECTION_LAYOUT>, "grammar"> {
  readonly model: Model;
}

/** All that is worked out from a grammar alone, each part when it is first needed. Parsers of one grammar share it. */
export class Model extends PlainModel {
  override readonly steps = (): GrammarImage => this.image("search");
  /** What has been packed, or came packed in a compiled file. */
  private readonly packed: Map<string, Uint8Array>;
  /** The coarse grammar of pruning. */
  readonly projection: () => Projection = lazy(() => {
    const { grammar, ...maps } = unpack(PROJECTION_LAYOUT, this.bytesOf("projection"));
    const { table, attachments } = readCompiledFile(grammar);
    return { ...maps, model: new Model(table, attachments) };
  });
  private readonly images = new Map<Purpose, GrammarImage>();
  private readonly automata = new Map<number, Automaton>();

  constructor(table: RuleTable, attachments: Attachments) {
    const lexicon = attachments.get(attachmentName("lexicon"));
    super(table, lexicon && unpack(GROUPS_LAYOUT, lexicon));
    this.packed = new Map(attachments);
  }

  image(purpose: Purpose): GrammarImage {
    return entryOf(this.images, purpose, () => imageOf(this.bytesOf(purpose)));
  }

  /** The minimal automaton that the image for searches was made of. */
  automaton(category: number): Automaton {
    return entryOf(this.automata, category, () => buildAutomaton(this.table, this.phrasalRules(), category, "search"));
  }

  /** The grammar as a compiled file, with these parts and what else is `attached`. */
  toFile(wanted: readonly Part[], attached: Attachments = new Map()): Uint8Array {
    const parts = ["lexicon" as const, ...wanted].map((part) => [attachmentName(part), this.bytesOf(part)] as const);
    return writeCompiledFile(this.table, new Map([...parts, ...attached]));
  }

  /** The parts that are there already. */
  get madeParts(): Part[] {
    return (["search", "sums", "projection"] as const).filter((part) => this.packed.has(attachmentName(part)));
  }

  private bytesOf(part: Part): Uint8Array {
    const { table } = this;
    return entryOf(this.packed, attachmentName(part), () => {
      if (part === "lexicon") return pack(GROUPS_LAYOUT, this.lexicon.rulesByWord);
      if (part !== "projection") return compile(table, this.rules(), this.phrasalRules(), part);
      const { coarse, ...maps } = project(table, this.rules());
      return pack(PROJECTION_LAYOUT, {
        ...maps,
        grammar: new Model(coarse, new Map()).toFile(coarse.conventions.labels ? ["sums", "projection"] : ["sums"]),
      });
    });
  }
}

function attachmentName(part: Part): string {
  return `${part} ${IMAGE_VERSION}`;
}

const models = new WeakMap<RuleTable, Model>();

export function modelOf(grammar: Grammar): Model {
  const table = tableOf(grammar);
  return entryOf(models, table, () => new Model(table, grammar.attachments));
}

/**
 * The grammar with what the parser compiles of it, as bytes that `readGrammar` opens at once: to store, or to send to a
 * worker. Every later release can read them.
 */
export function compileGrammar(grammar: Grammar): Uint8Array {
  const model = modelOf(grammar);
  const { labelOf, labelNames } = model.table;
  // Where categories refine labels, users prune and decode by posteriors, and so those parts are worth their room.
  const isRefined = labelOf.filter((label) => label !== NONE).length > labelNames.length;
  const learned = learnedPart(grammar.attachments);
  try {
    if (grammar.isLearned) return model.toFile(["search", "sums"], learned);
    return model.toFile(isRefined ? ["search", "sums", "projection"] : ["search"]);
  } catch (error) {
    // A grammar whose sums diverge still has best trees.
    if (!(error instanceof InputError)) throw error;
    return model.toFile(["search"], learned);
  }
}
