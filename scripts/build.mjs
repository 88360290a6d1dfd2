// Builds everything that is not committed: the kernels, the library, its types and the programs.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { bundling } from "./bundling.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

async function compileKernel(arithmetic) {
  const options = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];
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

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({ ...bundling, entryPoints: ["src/index.ts"], format: "esm", outfile: "dist/index.mjs" }),
  build({ ...bundling, entryPoints: ["src/index.ts"], format: "cjs", outfile: "dist/index.cjs" }),
  ...["main", "worker", "threads"].map((entry) =>
    build({
      ...bundling,
      // commander loads this slow module for a feature that we do not use.
      alias: { ...bundling.alias, "node:child_process": "node:path" },
      entryPoints: [`src/cli/${entry}.ts`],
      platform: "node",
      supported: { "dynamic-import": entry === "threads" },
      external: ["tinypool"],
      outfile: `dist/${entry === "main" ? "cli" : entry}.cjs`,
    }),
  ),
]);
execFileSync(process.execPath, ["scripts/save-bytecode.cjs"]);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });
writeFileSync("dist/index.d.mts", 'export * from "./types/index.js";\n');
