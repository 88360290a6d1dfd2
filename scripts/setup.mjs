// Installs and builds whatever is missing or older than its source.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changed("node_modules/.package-lock.json") < changed("package-lock.json") - 2000) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
const sources = [...filesIn("src"), ...filesIn("scripts"), "package.json"];
const isStale =
  !changed("src/chart/kernels.generated.ts") || sources.some((path) => changed(path) > changed("dist/index.d.mts"));
if (isStale) run("node scripts/build.mjs");
