// Builds everything that is not committed: the kernels, the library, its types and the programs.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { bundling } from "./bundling.mjs";
import { buildKernels } from "./kernels.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

await buildKernels();

const ENTRIES = { index: "src/index.ts", node: "src/node/index.ts" };

/**
 * The two entries, and the chunks that they share, so that each class exists once. Each of the other `parts` makes
 * the bundler cut a chunk there.
 */
async function splitLibrary(extension, parts, define) {
  const { outputFiles } = await build({
    ...bundling,
    entryPoints: [...Object.entries(ENTRIES), ...parts.map((path, at) => [`unused/${at}`, path])].map(
      ([out, path]) => ({ in: path, out }),
    ),
    format: "esm",
    splitting: true,
    external: ["node:*", "tinypool"],
    define,
    chunkNames: "chunk-[hash]",
    outdir: "dist",
    outExtension: { ".js": extension },
    write: false,
  });
  return outputFiles.filter(({ path }) => basename(dirname(path)) === "dist");
}

async function buildLibrary() {
  // A chunk for each part that can be used alone lets a user's bundler drop the others whole.
  const exporting = readFileSync(ENTRIES.index, "utf8").matchAll(/^export \{[^}]*\} from "\.(.*)";$/gm);
  const parts = Array.from(exporting, ([, path]) => `src${path}.ts`);
  for (const { path, text } of await splitLibrary(".mjs", parts, { __dirname: "import.meta.dirname" }))
    writeFileSync(path, text);
  for (const { path, text } of await splitLibrary(".cjs", [], {})) {
    writeFileSync(path, (await transform(text, { format: "cjs", platform: "node" })).code);
  }
}

/** The bundles hold other packages' code, whose licences must go along. */
function writeLicences(metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
    return `${basename(folder)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
  });
  writeFileSync("dist/LICENSES.txt", texts.join("\n----\n\n"));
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
  external: ["tinypool"],
  metafile: true,
  minify: !process.env.KERNEL_NAMES,
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
});
writeLicences([programs.metafile]);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });
writeFileSync("dist/node.d.mts", 'export * from "./types/node/index.js";\n');
writeFileSync("dist/index.d.mts", 'export * from "./types/index.js";\n');
