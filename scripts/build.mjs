// Builds everything that is not committed: the kernels, the library, its types and the programs.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { bundling } from "./bundling.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

async function compileKernel(arithmetic) {
  const options = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];
  // With names, a profile shows the kernel's functions.
  if (process.env.KERNEL_NAMES) options.push("--debug");
  let binary;
  const { error, stderr } = await asc.main(
    ["src/chart/kernel/index.ts", "--outFile", "kernel.wasm", "--use", `ARITHMETIC=${arithmetic}`, ...options],
    {
      writeFile: (_name, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  return Buffer.from(binary).toString("base64");
}

const kernels = {};
for (const [number, name] of ["lightest", "scaled", "logarithmic"].entries())
  kernels[name] = await compileKernel(number);
writeFileSync("src/chart/kernels.generated.ts", `export const KERNELS = ${JSON.stringify(kernels, null, 2)};\n`);

/** One chunk for each part that can be used alone, so that a user's bundler can drop the others whole. */
async function buildModules() {
  const exporting = readFileSync("src/index.ts", "utf8").matchAll(/^export \{[^}]*\} from "\.(.*)";$/gm);
  const { outputFiles } = await build({
    ...bundling,
    entryPoints: ["src/index.ts", ...Array.from(exporting, ([, path]) => `src${path}.ts`)],
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[hash]",
    outdir: "dist",
    outExtension: { ".js": ".mjs" },
    write: false,
  });
  mkdirSync("dist/chunks", { recursive: true });
  for (const { path, contents } of outputFiles) {
    if (/dist.(index\.mjs|chunks.\w+\.mjs)$/.test(path)) writeFileSync(path, contents);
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
await buildModules();
await build({ ...bundling, entryPoints: ["src/index.ts"], format: "cjs", outfile: "dist/index.cjs" });
const programs = ["main", "worker", "threads"].map((entry) =>
  build({
    ...bundling,
    // commander loads this slow module for a feature that we do not use.
    alias: { ...bundling.alias, "node:child_process": "node:path" },
    entryPoints: [`src/cli/${entry}.ts`],
    platform: "node",
    supported: { "dynamic-import": entry === "threads" },
    external: ["tinypool"],
    metafile: true,
    minifyWhitespace: true,
    outfile: `dist/${entry === "main" ? "cli" : entry}.cjs`,
  }),
);
writeLicences((await Promise.all(programs)).map(({ metafile }) => metafile));
execFileSync(process.execPath, ["scripts/save-bytecode.cjs"]);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });
writeFileSync("dist/index.d.mts", 'export * from "./types/index.js";\n');
