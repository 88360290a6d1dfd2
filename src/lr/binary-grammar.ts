// The grammar that the engine `glr` runs on: the automata's steps, without empty children. Each production has
// one or two children and covers a word or more. That spares Tomita's algorithm its trouble with empty rules, and keeps it cubic.
// Every node is a category here, and each symbol that a word can be read as has a terminal under it.

import type { Productions } from "../algebra/productions";
import { ProductionList } from "../algebra/productions";
import { compiledOf } from "../fsa/compiled";
import { rulesByWord } from "../fsa/lexical-rules";
import type { StepGrammar } from "../fsa/step-grammar";
import { unaryEdges } from "../fsa/step-grammar";
import type { Grammar } from "../grammar/grammar";
import { NONE, pick } from "../support/groups";
import type { LexicalEntry } from "../text/lexicon";
import { keptTable, LrTable } from "./lr-table";

export class BinaryGrammar {
  readonly image: StepGrammar;
  readonly productions: Productions;
  readonly table: () => LrTable;

  constructor(grammar: Grammar) {
    this.image = compiledOf(grammar).image("search");
    const { left, right, target, weight, empty, nodeCount, categoryCount, symbolCount } = this.image;
    const list = new ProductionList(nodeCount);
    for (const step of target.keys())
      if (left[step] !== NONE) list.add(target[step], [left[step], right[step]], weight[step]);
    const unary = unaryEdges(this.image, empty);
    for (const edge of unary.source.keys()) list.add(unary.target[edge], [unary.source[edge]], unary.weight[edge]);
    const scanned = new Set(pick(grammar.table.lhs, grammar.part(rulesByWord).members));
    for (let word = categoryCount; word < symbolCount; word++) scanned.add(word);
    for (const symbol of scanned) list.add(symbol, [nodeCount + symbol], 0);
    this.productions = list.view();
    this.table = keptTable(() => new LrTable(this.productions, nodeCount + symbolCount));
  }

  terminalsOf({ symbols }: LexicalEntry): number[] {
    return symbols.map((symbol) => this.image.nodeCount + symbol);
  }
}
