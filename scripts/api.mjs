// The public API as one page, which API Extractor rolls up from the built types.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";

const HEAD = `# API reference

The declarations of \`earley-fsa\`, \`earley-fsa/node\` and \`earley-fsa/english\`. [The library](library.md) is the guide, and says
which entry has what. This page is [generated](contributing.md#what-must-not-change).
`;

export function apiReference() {
  const [entry, rollup] = ["dist/types/all.d.ts", "dist/types/rollup.d.ts"].map((path) => resolve(path));
  writeFileSync(entry, ["index", "node/index", "english/browser"].map((own) => `export * from "./${own}";\n`).join(""));
  const configObject = {
    projectFolder: resolve("."),
    mainEntryPointFilePath: entry,
    compiler: {
      overrideTsconfig: {
        files: [entry],
        compilerOptions: { target: "es2023", moduleResolution: "bundler", types: [] },
      },
    },
    dtsRollup: { enabled: true, untrimmedFilePath: rollup },
    newlineKind: "lf",
  };
  Extractor.invoke(ExtractorConfig.prepare({ configObject, packageJsonFullPath: resolve("package.json") }), {
    messageCallback: (message) => Object.assign(message, { handled: true }),
  });
  const declarations = readFileSync(rollup, "utf8").replace(
    /^ +(#private|private (?!constructor)).*\n|^export \{ \}\n/gm,
    "",
  );
  for (const path of [entry, rollup]) rmSync(path);
  return `${HEAD}\n\`\`\`ts\n${declarations.replaceAll("declare ", "").trim()}\n\`\`\`\n`;
}
