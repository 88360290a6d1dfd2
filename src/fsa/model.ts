import type { Attachments } from "../grammar/compiled-file";
import { writeCompiledFile } from "../grammar/compiled-file";
import { type Grammar, tableOf } from "../grammar/grammar";
import type { RuleTable } from "../grammar/rules";
import { labelsOf, usefulRules } from "../grammar/rules";
import { entryOf, lazy } from "../support/collections";
import type { Groups } from "../support/groups";
import { GROUPS_LAYOUT, pack, unpack } from "../support/packing";
import type { Automaton } from "./automaton";
import type { Purpose } from "./compile";
import { buildAutomaton, compile } from "./compile";
import type { GrammarImage } from "./layout";
import { IMAGE_VERSION, imageOf } from "./layout";
import { Lexicon, rulesByWord } from "./lexicon";
import { phrasalRules } from "./trie";
/** All that is worked out from a grammar alone, each part when it is first needed. Parsers of one grammar share it. */
export class Model {
  readonly labels: readonly (string | undefined)[];
  readonly lexicon: Lexicon;
  /** The rules that occur in some tree. */
  readonly rules: () => Int32Array = lazy(() => usefulRules(this.table));
  readonly phrasalRules: () => Groups = lazy(() => phrasalRules(this.table, this.rules()));
  /** What has been packed, or came packed in a compiled file. */
  private readonly packed: Map<string, Uint8Array>;
  private readonly images = new Map<Purpose, GrammarImage>();
  private readonly automata = new Map<number, Automaton>();

  constructor(
    readonly table: RuleTable,
    attachments: Attachments,
  ) {
    this.packed = new Map(attachments);
    this.labels = labelsOf(table);
    this.lexicon = new Lexicon(table, unpack(GROUPS_LAYOUT, this.bytesOf("lexicon")), this.labels);
  }

  image(purpose: Purpose): GrammarImage {
    return entryOf(this.images, purpose, () => imageOf(this.bytesOf(purpose)));
  }

  /** The minimal automaton that the image for searches was made of. */
  automaton(category: number): Automaton {
    return entryOf(this.automata, category, () => buildAutomaton(this.table, this.phrasalRules(), category, "search"));
  }

  /** The grammar as a compiled file, with the images for these purposes. */
  toFile(purposes: readonly Purpose[]): Uint8Array {
    const parts = ["lexicon" as const, ...purposes];
    return writeCompiledFile(this.table, new Map(parts.map((part) => [attachmentName(part), this.bytesOf(part)])));
  }

  private bytesOf(part: Purpose | "lexicon"): Uint8Array {
    const { table } = this;
    return entryOf(this.packed, attachmentName(part), () =>
      part === "lexicon"
        ? pack(GROUPS_LAYOUT, rulesByWord(table, this.rules()))
        : compile(table, this.rules(), this.phrasalRules(), part),
    );
  }
}

function attachmentName(part: Purpose | "lexicon"): string {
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
  return modelOf(grammar).toFile(["search"]);
}
