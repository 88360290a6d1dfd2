// npm run bench -- --help
import { deepStrictEqual } from "node:assert";
import { execSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, program } from "commander";
import { compileGrammar, grammarStats, induce, Language, Parser, readGrammar, readTrees, train } from "earley-fsa";
import { buildSync } from "esbuild";
import { bundling } from "../scripts/bundling.mjs";
import { LIBRARIES, readerOf } from "./languages.mjs";
import { onOneCore, peakMegabytes, report, timeCalls, timeCommands } from "./measure.mjs";
import {
  hugeGrammar,
  seededFeatureWorkload,
  seededLua,
  seededTexts,
  seededTreebank,
  seededWorkload,
} from "./workload.mjs";
import { buildYardstick, compareWeights } from "./yardstick.mjs";

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
const quoted = (path) => `'${path.replaceAll("'", "'\\''")}'`;
const forAll = (sentences, ask) => () => {
  for (const sentence of sentences) ask(sentence);
};

function f1Of(command, gold) {
  const { f1 } = JSON.parse(execSync(`${command} | ./earley score ${quoted(gold)} - --json`, { maxBuffer: 2 ** 28 }));
  return Number(f1.toFixed(2));
}

/** The paths of trees to learn from, and of trees to score. */
function treebankFiles(folder) {
  if (options.treebank) return options.treebank;
  return seededTreebank(options.seed).map((text, at) => {
    writeFileSync(join(folder, `${at}.mrg`), text);
    return join(folder, `${at}.mrg`);
  });
}

/** The command of a `parse2` that never sweeps, which no option gives. */
function unsweptParser(folder) {
  const contents = `import { SWEEP_POLICY } from "./src/chart/automaton/swept-chart";
    import { main } from "./src/cli/parse-main";
    SWEEP_POLICY.fewestSteps = Infinity;
    main("parse2", process.argv.slice(2)).then(() => process.exit());`;
  const outfile = join(folder, "unswept.cjs");
  buildSync({ ...bundling, stdin: { contents, resolveDir: "." }, platform: "node", external: ["tinypool"], outfile });
  return `node ${quoted(outfile)}`;
}

const SUITES = {
  async compile({ bytes, grammar }) {
    const seconds = await timeCalls({
      read: () => readGrammar(bytes),
      "read and compile": () => new Parser(readGrammar(bytes)).count([]),
    });
    const { rules, dottedRules, states } = grammarStats(grammar);
    report(`Compiling ${dottedRules} dotted rules into ${states} states`, seconds, { count: rules, unit: "rules" });
  },

  async engines({ grammar, sentences }) {
    const sample = sentences.filter((words) => words.length <= 15).slice(0, 10);
    const parsers = Object.fromEntries(
      ["flat", "cky", "astar", "fsa"].map((engine) => [engine, new Parser(grammar, { engine })]),
    );
    const seconds = await timeCalls(mapValues(parsers, (parser) => forAll(sample, (words) => parser.parse(words))));
    const more = (engine) => ({ items: sample.reduce((sum, words) => sum + parsers[engine].chart(words).length, 0) });
    report(`The engines, on ${sample.length} sentences of up to 15 words`, seconds, { count: sample.length, more });
  },

  async questions({ grammar, sentences }) {
    const parser = new Parser(grammar);
    const questions = {
      "best tree": (words) => parser.parse(words),
      "100 best": (words) => {
        const parses = parser.parses(words);
        for (let rank = 0; rank < 100; rank++) parses.next();
      },
      inside: (words) => parser.inside(words),
      surprisal: (words) => parser.surprisal(words),
      posteriors: (words) => parser.posteriors(words),
    };
    const calls = mapValues(questions, (ask) => forAll(sentences, ask));
    calls["a round of training"] = () => train(grammar, sentences, { iterations: 1 });
    report("Questions", await timeCalls(calls), { count: sentences.length });
  },

  prune({ folder }) {
    const [train, test] = treebankFiles(folder);
    const [compiled, sentences] = ["induced.bin", "test.sen"].map((name) => join(folder, name));
    const gold = readTrees(readFileSync(test));
    writeFileSync(compiled, compileGrammar(induce(readTrees(readFileSync(train)))));
    writeFileSync(sentences, execSync(`./earley words ${quoted(test)}`));
    const settings = ["", "--decode mbr", ...[0.0001, 0.001, 0.01].map((least) => `--decode mbr --prune ${least}`)];
    const parse = (flags) => onOneCore(`./parse2 ${quoted(compiled)} ${quoted(sentences)} --jobs 1 ${flags}`);
    const commands = Object.fromEntries(settings.map((flags) => [flags || "best", parse(flags)]));
    const more = (name) => ({ F1: f1Of(commands[name], test) });
    report("Decoding and pruning", timeCommands(commands, options.rounds), { count: gold.length, more });
  },

  learned({ folder }) {
    const [, test] = options.treebank ?? [undefined, "bench/short-sentences.mrg"];
    const sentences = join(folder, "learned.sen");
    writeFileSync(sentences, execSync(`./earley words ${quoted(test)}`));
    const parse = (flags) =>
      onOneCore(`./parse2 ${quoted(options.model)} ${quoted(sentences)} --split spaces --jobs 1 ${flags}`);
    const settings = ["", "--decode best", "--grammar-only"];
    const commands = Object.fromEntries(settings.map((flags) => [flags || "default", parse(flags)]));
    const more = (name) => ({ F1: f1Of(commands[name], test) });
    const count = readTrees(readFileSync(test)).length;
    report(`The learned model ${options.model}`, timeCommands(commands, options.rounds), { count, more });
  },

  async features() {
    const { grammar, sentences } = seededFeatureWorkload(options.seed);
    const [bare, parser] = [true, false].map((ignoreFeatures) => new Parser(readGrammar(grammar, { ignoreFeatures })));
    const seconds = await timeCalls({
      "best bare tree": forAll(sentences, (text) => bare.parse(text)),
      "best analysis, with its meaning": forAll(sentences, (text) => parser.parse(text)),
      "count of analyses": forAll(sentences, (text) => parser.count(text)),
    });
    report("Features", seconds, { count: sentences.length });
  },

  async languages({ folder }) {
    for (const [language, text] of Object.entries(seededTexts(options.seed))) {
      const [file, calls] = [join(folder, language), {}];
      writeFileSync(file, text);
      for (const library of Object.keys(LIBRARIES)) {
        const read = await readerOf(library, language);
        calls[library] = () => read(text);
        deepStrictEqual(calls[library](), calls.nearley());
      }
      const more = (library) => ({
        "peak MB": peakMegabytes(`node bench/languages.mjs ${library} ${language} ${quoted(file)}`, folder),
      });
      const count = text.length / 1e6;
      report(`${count.toFixed(1)} MB of ${language} to values`, await timeCalls(calls), { count, unit: "MB", more });
    }
  },

  async lua() {
    const { parse } = (await import("luaparse")).default;
    const [lua, text] = [new Language(readFileSync("bench/lua.ebnf", "utf8")), seededLua(options.seed)];
    const node = (children) => ({ children });
    const actions = { Block: node, Statement: node, Value: node, Call: node, Field: node };
    const ours = (end, more) => () => lua.evaluate(text + end, actions, { prefer: "longest", ...more }).value;
    const calls = {
      luaparse: () => parse(text, { luaVersion: "5.3", comments: false, ranges: true }),
      "earley-fsa": ours(""),
      "with an ambiguous line": ours("x = f(a):g()"),
      "with a faulty line": ours("x = = 1", { recover: true }),
    };
    deepStrictEqual(calls["earley-fsa"]().children.length, calls.luaparse().body.length);
    const count = text.length / 1e6;
    report(`${count.toFixed(1)} MB of Lua to nodes`, await timeCalls(calls), { count, unit: "MB" });
  },

  async long() {
    const shapes = {
      "left recursion": ["S -> S 'x' | 'x'", (length) => "x ".repeat(length)],
      "right recursion": ["S -> 'x' S | 'x'", (length) => "x ".repeat(length)],
      "right recursion, Leo's": ["S -> L 'x' 'y'\nL -> 'x' L | 'x'", (length) => `${"x ".repeat(length)}y`],
      nesting: ["S -> '[' S ']' | 'x'", (length) => `${"[ ".repeat(length / 2)}x${" ]".repeat(length / 2)}`],
      arithmetic: [readFileSync("examples/calculator.ebnf"), (length) => `${"3 * ( 5 - 2 ) + ".repeat(length / 8)}7`],
    };
    console.log("\nLong input, in seconds");
    const rows = {};
    for (const [name, [text, sentence]] of Object.entries(shapes)) {
      const parser = new Parser(readGrammar(text));
      const lines = { "20,000 words": sentence(20_000), "200,000 words": sentence(200_000) };
      rows[name] = mapValues(await timeCalls(mapValues(lines, (line) => () => parser.parse(line))), (time) =>
        Number(time.toPrecision(3)),
      );
    }
    console.table(rows);
  },

  threads({ files, sentences, folder }) {
    const cores = availableParallelism();
    const corpus = join(folder, "corpus.sen");
    writeFileSync(
      corpus,
      sentences
        .map((words) => `${words.join(" ")}\n`)
        .join("")
        .repeat(cores),
    );
    const parse = (input, jobs) => `./parse2 ${quoted(files.grammar)} ${quoted(input)} --jobs ${jobs}`;
    const commands = {
      "one thread": parse(corpus, 1),
      [`${cores} processes`]: `${`${parse(files.sentences, 1)} & `.repeat(cores)}wait`,
      [`${cores} threads`]: parse(corpus, cores),
    };
    report("Threads, whole processes", timeCommands(commands, options.rounds), { count: cores * sentences.length });
  },

  process({ files, sentences, folder, grammar }) {
    const paths = { ...files, compiled: join(folder, "compiled") };
    writeFileSync(paths.compiled, compileGrammar(grammar));
    const fill = (command) =>
      onOneCore(command.replace(/\{(grammar|sentences|compiled)\}/g, (_, name) => quoted(paths[name])));
    const native = buildYardstick(folder);
    const ours = "./parse2 {grammar} {sentences} --jobs 1";
    if (native) compareWeights([`${quoted(native)} {grammar} {sentences}`, ours].map(fill));
    const commands = {
      ...(native && { "bench/cky.cpp": `${quoted(native)} {grammar} {sentences}` }),
      ...(options.rival && { rival: options.rival }),
      parse2: ours,
      "parse2, compiled": ours.replace("{grammar}", "{compiled}"),
      "parse2, without the sweep": ours.replace("./parse2", unsweptParser(folder)),
      "node alone": "node -e 0",
    };
    report("Whole processes", timeCommands(mapValues(commands, fill), options.rounds), { count: sentences.length });
  },

  huge({ folder }) {
    const [text, compiled] = ["huge.gr", "huge.bin"].map((name) => join(folder, name));
    writeFileSync(text, hugeGrammar(options.seed));
    writeFileSync(compiled, compileGrammar(readGrammar(readFileSync(text))));
    const commands = mapValues(
      { "from text": text, compiled },
      (path) => `echo w1 w2 w3 | ${onOneCore(`./parse2 ${quoted(path)}`)}`,
    );
    const more = (name) => ({ "peak MB": peakMegabytes(commands[name], folder) });
    report("1.5 million rules, up to the first tree", timeCommands(commands, options.rounds), {
      count: 1.5e6,
      unit: "rules",
      more,
    });
  },
};

program
  .name("npm run bench --")
  .addArgument(new Argument("[suites...]", "what to measure; all by default").choices(Object.keys(SUITES)))
  .option("--grammar <file>", "by default a treebank-sized one is made from the seed")
  .option("--sentences <file>", "needed with --grammar")
  .option("--treebank <files...>", "trees to learn from, and trees to score; by default made from the seed")
  .option("--model <file>", "a learned model, to score on the second treebank", "english")
  .option("--rival <command>", "another parser to time beside ours, with {grammar} and {sentences} for the files")
  .option("--rounds <n>", "how often to run each whole process", Number, 3)
  .option("--seed <n>", "for the grammar that is made", Number, 1)
  .parse();
const options = program.opts();
if (!options.grammar !== !options.sentences) program.error("error: --grammar and --sentences go together");

const folder = mkdtempSync(join(tmpdir(), "earley-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const files = { grammar: options.grammar, sentences: options.sentences };
for (const [name, text] of Object.entries(options.grammar ? {} : seededWorkload(options.seed))) {
  files[name] = join(folder, name);
  writeFileSync(files[name], text);
}
const bytes = readFileSync(files.grammar);
const grammar = readGrammar(bytes, { file: files.grammar });
const sentences = readFileSync(files.sentences, "utf8")
  .split("\n")
  .map((line) => line.match(/\S+/g))
  .filter(Boolean);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
console.log(
  `${options.grammar ?? `seed ${options.seed}`}: ${grammar.ruleCount} rules, ${sentences.length} sentences, ${sentences.flat().length} words`,
);
for (const name of program.args.length > 0 ? program.args : Object.keys(SUITES)) {
  await SUITES[name]({ files, bytes, grammar, sentences, folder });
}
