import { Option } from "commander";
import { type AutomatonSize, automataOf, type GrammarStats, grammarStats } from "../../index";
import { formatTable } from "../../support/table";
import { graphvizOf, listAutomaton } from "../automaton-text";
import type { Subcommand } from "../command";
import { type GrammarFlags, loadGrammar, withExamples, withGrammarOptions } from "../options";
import { jsonLine, print, printAll } from "../output";

interface StatsFlags extends GrammarFlags {
  readonly json?: boolean;
  readonly dump?: boolean;
  readonly dot?: string;
}

function tableOf(stats: GrammarStats): string {
  const sizes = ({ rules, dottedRules, trieStates, states, arcs }: AutomatonSize): number[] => [
    rules,
    dottedRules,
    trieStates,
    states,
    arcs,
  ];
  const whole = [
    ["categories", stats.categories],
    ["words", stats.words],
    ["bytes", stats.bytes],
    ["compile time (ms)", stats.compileMilliseconds],
  ];
  const byCategory = [
    ["", "rules", "dotted rules", "trie states", "states", "arcs"],
    ["all categories", ...sizes(stats)],
    ...stats.largest.map((size) => [size.category, ...sizes(size)]),
  ];
  return `${formatTable(byCategory, "lrrrrr")}\n${formatTable(whole, "lr")}`;
}

export const stats: Subcommand = {
  name: "stats",
  define(command) {
    command
      .description("show what compiling a grammar gains")
      .argument("<grammar>", "a grammar file")
      .option("--json", "as JSON")
      .option("--dump", "list the automata, one state a line")
      .addOption(new Option("--dot <category>", "one category's automaton, for Graphviz").conflicts(["json", "dump"]))
      .action(async (path: string, flags: StatsFlags) => {
        const grammar = await loadGrammar(path, flags);
        if (flags.dot !== undefined) await print(graphvizOf(automataOf(grammar, { category: flags.dot })[0]));
        else if (flags.dump) await printAll(automataOf(grammar).map(flags.json ? jsonLine : listAutomaton));
        else await print((flags.json ? jsonLine : tableOf)(grammarStats(grammar)));
      });
    withExamples(
      withGrammarOptions(command),
      "earley stats grammar.gr",
      "earley stats grammar.gr --dot NP | dot -Tsvg > np.svg",
    );
  },
};
