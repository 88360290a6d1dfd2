// Compiles the AssemblyScript kernels, the chart's once for each arithmetic, and writes them into modules that the library imports.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

const ARITHMETICS = ["lightest", "scaled", "logarithmic"];
const TYPES = { number: "i32", bytes: "Vector<u8>", integers: "Vector<i32>", doubles: "Vector<f64>" };

/** The kernel's view of src/fsa/layout.ts: a class for each record, whose getters read its slots. */
async function writeLayout() {
  const contents = 'export * from "./src/fsa/layout"; export { slotKinds } from "./src/support/packing";';
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "esm",
    write: false,
  });
  const { KERNEL_CONSTANTS, KERNEL_RECORDS, slotKinds } = await import(
    `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
  );
  const nameOf = new Map(Object.entries(KERNEL_RECORDS).map(([name, layout]) => [layout, name]));
  const lines = ['import { Vector } from "./memory";'];
  for (const [name, value] of Object.entries(KERNEL_CONSTANTS)) lines.push(`export const ${name} = ${value};`);
  for (const [layout, name] of nameOf) {
    lines.push(`@unmanaged export class ${name} {`);
    let offset = 0;
    for (const [field, kind] of Object.entries(layout)) {
      const type = nameOf.get(kind) ?? TYPES[kind];
      const value = nameOf.has(kind)
        ? `changetype<usize>(this) + ${offset}`
        : `load<usize>(changetype<usize>(this), ${offset})`;
      lines.push(`  @inline get ${field}(): ${type} { return changetype<${type}>(${value}); }`);
      offset += 4 * slotKinds({ kind }).length;
    }
    lines.push("}");
  }
  writeFileSync("src/chart/kernel/layout.generated.ts", `${lines.join("\n")}\n`);
}

async function compile(entry, options) {
  let binary;
  const { error, stderr } = await asc.main(
    [entry, ..."--outFile kernel.wasm --enable simd --runtime stub --use abort=".split(" "), ...options],
    {
      writeFile: (_name, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  return Buffer.from(binary).toString("base64");
}

async function writeKernels(name, options) {
  const kernels = {};
  for (const [number, arithmetic] of ARITHMETICS.entries()) {
    kernels[arithmetic] = await compile("src/chart/kernel/index.ts", ["--use", `ARITHMETIC=${number}`, ...options]);
  }
  kernels.sweep = await compile("src/chart/kernel/sweep/index.ts", options);
  writeFileSync(`src/chart/${name}.generated.ts`, `export const KERNELS = ${JSON.stringify(kernels, null, 2)};\n`);
}

export async function buildKernels() {
  await writeLayout();
  // With names, a profile shows the kernel's functions.
  const names = process.env.KERNEL_NAMES ? ["--debug"] : [];
  await writeKernels("kernels", ["-O3", "--noAssert", "--use", "CHECKED=0", ...names]);
  // For the tests: every index is checked, and a failed assertion traps with the names of the functions.
  await writeKernels("checked-kernels", ["--debug", "--use", "CHECKED=1"]);
  const neural = await compile("src/neural/kernel/index.ts", ["-O3", "--noAssert", ...names]);
  writeFileSync("src/neural/kernel.generated.ts", `export const KERNEL = "${neural}";\n`);
}
