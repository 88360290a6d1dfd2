import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** mnemonist offers its single modules only to `require`, and loading it whole is slow. A path gets past that. */
export const alias = { mnemonist: fileURLToPath(new URL("../node_modules/mnemonist", import.meta.url)) };

/** What every esbuild bundle shares. */
export const bundling = { bundle: true, target: "es2023", logLevel: "warning", legalComments: "none", alias };

const FOLDER_OF_PACKAGE = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/**
 * The licences of all the packages whose code is in these bundles. The kernels hold AssemblyScript's mathematics, and
 * dagre's own bundle holds graphlib.
 */
export function noticesOf(metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set([
    "node_modules/assemblyscript",
    ...inputs.flatMap((path) => FOLDER_OF_PACKAGE.exec(path) ?? []),
  ]);
  if (folders.has("node_modules/@dagrejs/dagre")) folders.add("node_modules/@dagrejs/graphlib");
  const texts = [...folders].sort().map((folder) => {
    const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const files = readdirSync(folder).filter((file) => /^(licen[sc]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8"));
    return [`${name} (${license})`, ...(texts.length > 0 ? texts : [`By ${author?.name ?? author}.`])].join("\n\n");
  });
  return texts.join("\n\n----\n\n");
}
