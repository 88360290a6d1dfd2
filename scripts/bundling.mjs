import { fileURLToPath } from "node:url";

/** mnemonist offers its single modules only to `require`, and loading it whole is slow. A path gets past that. */
export const alias = { mnemonist: fileURLToPath(new URL("../node_modules/mnemonist", import.meta.url)) };

/** What every esbuild bundle shares. */
export const bundling = { bundle: true, target: "es2023", logLevel: "warning", alias };
