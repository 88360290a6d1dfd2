// Makes models/english.model again. models/NOTICE.md says what the folders hold, and what Python needs.
//
//     node scripts/english/make.mjs GUM TEXTS WORK
//
// The teacher's steps keep their results in WORK, so a run that was cut off goes on where it was.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { compileGrammar, Parser } from "earley-fsa";
import { loadEnglish } from "earley-fsa/english";
import { learnFiles, readBytes } from "earley-fsa/node";

/** Its terms are unclear. */
const LEFT_OUT = "GUM_court_carpet";
/** GUM's own trees are better than the teacher's, and so count this many times. */
const GUM_COPIES = 3;
const SENTENCES_PER_FILE = 1000;
const NOTICE =
  "The English model of earley-fsa, under CC BY-SA 4.0 (https://creativecommons.org/licenses/by-sa/4.0/). It was learned from GUM, " +
  "by Amir Zeldes and the annotators listed at https://gucorpling.org/gum/, and from model-labelled trees for texts from WikiSplit, " +
  "Mozilla Common Voice, OneStopEnglish, NTREX-128, XQuAD and the public domain. models/NOTICE.md in that package credits each.";

const [gum, texts, work] = process.argv.slice(2);
if (!work) {
  console.error("usage: node scripts/english/make.mjs GUM TEXTS WORK");
  process.exit(2);
}
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const inWork = (name) => join(work, name);
const partsOf = async (path, separator = "\n") =>
  new TextDecoder()
    .decode(await readBytes(path))
    .trim()
    .split(separator);
const writeParts = (name, parts, separator = "\n") => writeFileSync(inWork(name), parts.join(separator) + separator);

/** GUM has NP over most relative pronouns, where the Penn Treebank has WHNP. All double quotation marks become one. */
const mended = (tree) =>
  tree.replace(/\((SBARQ?\S*) \(NP\S* \((WP|WDT) /g, "($1 (WHNP ($2 ").replace(/ (``|''|[“”])\)/g, ' ")');

async function prepareGum() {
  const sentences = await partsOf(join(gum, "train.conllu.gz"), "\n\n");
  const isKept = (_, at) => !sentences[at].includes(LEFT_OUT);
  writeParts("train.conllu", sentences.filter(isKept), "\n\n");
  writeParts("train.mrg", (await partsOf(join(gum, "train.mrg"))).filter(isKept).map(mended));
  writeParts("dev.mrg", (await partsOf(join(gum, "dev.mrg"))).map(mended));
}

/** Gives the paths of the files of tokens. */
async function prepareTexts() {
  const parser = new Parser(await loadEnglish());
  const spelled = ({ word }) =>
    word
      .replace(/^(``|''|[“”])$/, '"')
      .replaceAll("(", "-LRB-")
      .replaceAll(")", "-RRB-");
  const files = [];
  for (const name of readdirSync(texts)
    .filter((own) => own.endsWith(".txt.gz"))
    .sort()) {
    const lines = await partsOf(join(texts, name));
    for (let part = 0; lines.length > 0; part++) {
      const file = name.replace(".txt.gz", `-${String(part).padStart(3, "0")}.sen`);
      writeParts(
        file,
        lines.splice(0, SENTENCES_PER_FILE).map((line) => parser.tokenize(line).map(spelled).join(" ")),
      );
      files.push(inWork(file));
    }
  }
  return files;
}

function teacher(command, files) {
  const child = spawn(process.env.PYTHON ?? "python3", [here("teacher.py"), command, inWork("teacher.pt"), ...files], {
    stdio: "inherit",
  });
  return new Promise((resolve, reject) => {
    child
      .on("error", reject)
      .on("exit", (status) => (status === 0 ? resolve() : reject(new Error(`the teacher failed to ${command}`))));
  });
}

mkdirSync(work, { recursive: true });
await prepareGum();
const sentenceFiles = await prepareTexts();
if (!existsSync(inWork("teacher.pt"))) await teacher("train", [inWork("train.mrg")]);
const cores = availableParallelism();
await Promise.all(
  Array.from({ length: cores }, (_, core) =>
    teacher(
      "label",
      sentenceFiles.filter((_, at) => at % cores === core),
    ),
  ),
);

let said;
const treeFiles = [
  ...Array(GUM_COPIES).fill(inWork("train.mrg")),
  ...sentenceFiles.map((file) => file.replace(/sen$/, "mrg")),
];
const model = await learnFiles(treeFiles, {
  dev: [inWork("dev.mrg")],
  dependencies: [inWork("train.conllu")],
  split: "text",
  notice: NOTICE,
  onProgress({ stage, epoch, f1, secondsLeft }) {
    const news = `${stage}, epoch ${epoch}: F1 ${f1?.toFixed(2) ?? "not known yet"}, ${5 * Math.ceil(secondsLeft / 300)} min left`;
    if (news !== said) console.error(news);
    said = news;
  },
});
writeFileSync(here("../../models/english.model"), gzipSync(compileGrammar(model), { level: 9 }));
