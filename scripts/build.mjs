// Builds everything that is not committed: the kernels, the library, its types and the programs.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";

import { build, transform } from "esbuild";
import { bundling, noticesOf } from "./bundling.mjs";
import { buildKernels } from "./kernels.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

await buildKernels();

/** They are loaded when they are needed. A module cannot do that without waiting, so the modules bundle all but the pool. */
const DEPENDENCIES = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies);
const metafiles = [];

const ENTRIES = { index: "src/index.ts", node: "src/node/index.ts", english: "src/english/node.ts" };

/**
 * The entries, and the chunks that they share, so that each class exists once. Each of the other `parts` makes
 * the bundler cut a chunk there.
 */
async function splitLibrary(extension, entries, parts, define, external) {
  const { outputFiles, metafile } = await build({
    ...bundling,
    entryPoints: [...Object.entries(entries), ...parts.map((path, at) => [`unused/${at}`, path])].map(
      ([out, path]) => ({ in: path, out }),
    ),
    format: "esm",
    splitting: true,
    external: ["node:*", ...external],
    metafile: true,
    define,
    chunkNames: "chunk-[hash]",
    outdir: "dist",
    outExtension: { ".js": extension },
    write: false,
  });
  metafiles.push(metafile);
  return outputFiles.filter(({ path }) => basename(dirname(path)) === "dist");
}

/** No chunk has side effects, and a user's bundler would warn of each of these. */
const IDLE_IMPORT = /^import "\.\/chunk-.*\n/gm;

/** esbuild escapes strings, but not regular expressions, which a page that names no charset would then misread. */
const inAscii = (code) => code.replace(/[^\0-\x7f]/g, (own) => `\\u${own.charCodeAt(0).toString(16).padStart(4, "0")}`);

async function buildLibrary() {
  // A chunk for each part that can be used alone lets a user's bundler drop the others whole.
  const exporting = readFileSync(ENTRIES.index, "utf8").matchAll(/^export \{[^}]*\} from "\.(.*)";$/gm);
  const parts = Array.from(exporting, ([, path]) => `src${path}.ts`);
  const modules = { ...ENTRIES, "english-browser": "src/english/browser.ts" };
  for (const { path, text } of await splitLibrary(".mjs", modules, parts, { __dirname: "import.meta.dirname" }, [
    "tinypool",
  ]))
    writeFileSync(path, inAscii(text.replace(IDLE_IMPORT, "")));
  for (const { path, text } of await splitLibrary(
    ".cjs",
    ENTRIES,
    [],
    { "import.meta.url": "__filename" },
    DEPENDENCIES,
  )) {
    writeFileSync(path, inAscii((await transform(text, { format: "cjs", platform: "node" })).code));
  }
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await buildLibrary();
const programs = await build({
  ...bundling,
  entryPoints: {
    earley: "src/cli/earley-main.ts",
    parse: "src/cli/parse-main.ts",
    worker: "src/cli/worker.ts",
    "train-worker": "src/node/train-worker.ts",
  },
  platform: "node",
  external: DEPENDENCIES,
  metafile: true,
  supported: { "dynamic-import": false },
  minify: !process.env.KERNEL_NAMES,
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
});
for (const [bundle, ...command] of [["dist/earley.cjs", "parse"], ["dist/parse.cjs"]]) {
  writeFileSync(bundle, inAscii(readFileSync(bundle, "utf8")));
  execFileSync(process.execPath, ["scripts/bytecode.cjs", resolve(bundle), ...command], { stdio: "pipe" });
}
writeFileSync("dist/LICENSES.txt", noticesOf([...metafiles, programs.metafile]));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });
writeFileSync("dist/node.d.mts", 'export * from "./types/node/index.js";\n');
writeFileSync("dist/index.d.mts", 'export * from "./types/index.js";\n');
writeFileSync("dist/english.d.mts", 'export * from "./types/english/browser.js";\n');
