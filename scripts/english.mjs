// Makes models/english.model again:   node scripts/english.mjs TRAINING_TREES DEVELOPMENT_TREES
// Each is a file or a folder. models/NOTICE.md says which trees the shipped model had.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { compileGrammar, foldTree, learn } from "earley-fsa";
import { streamTreebank } from "earley-fsa/node";

const inModels = (name) => fileURLToPath(new URL(`../models/${name}`, import.meta.url));

/** The Penn Treebank's quotation marks are to be the same as all others. */
const withPlainQuotes = (tree) =>
  foldTree(tree, {
    leaf: (leaf) => ({ ...leaf, word: leaf.word.replace(/^(``|'')$/, '"') }),
    node: (node, children) => ({ ...node, children }),
  });

async function treesOf(...paths) {
  const trees = [];
  for await (const entries of streamTreebank(paths)) {
    for (const entry of entries) if (entry.kind === "tree") trees.push(withPlainQuotes(entry.tree));
  }
  return trees;
}

const [training, development] = process.argv.slice(2);
if (!development) {
  console.error("usage: node scripts/english.mjs TRAINING_TREES DEVELOPMENT_TREES");
  process.exit(2);
}
let said;
const model = await learn(await treesOf(training, inModels("everyday.mrg")), {
  dev: await treesOf(development),
  onProgress({ stage, epoch, f1 }) {
    const news = `${stage}, epoch ${epoch}: F1 ${f1?.toFixed(2)}`;
    if (f1 && news !== said) console.error(news);
    said = news;
  },
});
writeFileSync(inModels("english.model"), gzipSync(compileGrammar(model), { level: 9 }));
