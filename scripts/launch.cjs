// Starts the built programs. V8's cache of their bytecode, which the build saves, spares a tenth of a short run.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const root = join(__dirname, "..");
const dist = join(root, "dist");
const bundle = join(dist, "cli.cjs");
const cache = join(dist, `cli-${process.version}-${process.platform}-${process.arch}.cache`);

function load() {
  const script = new Script(`(function (module, require, __dirname) {${readFileSync(bundle, "utf8")}\n})`, {
    filename: bundle,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  const loaded = {};
  script.runInThisContext()(loaded, require, dist);
  return { script, main: loaded.exports.main };
}

/** V8 reserves 10 GB of addresses around each WebAssembly memory, which `ulimit -v` forbids. This flag stops that. */
const NO_GUARDS = "--disable-wasm-trap-handler";

function needsNoGuards() {
  const limits = existsSync("/proc/self/limits") ? readFileSync("/proc/self/limits", "latin1") : "";
  const isLimited = /^Max address space +\d/m.test(limits);
  return isLimited && !process.execArgv.includes(NO_GUARDS) && process.allowedNodeEnvironmentFlags.has(NO_GUARDS);
}

function launch(program) {
  if (needsNoGuards()) {
    const args = [NO_GUARDS, ...process.execArgv, ...process.argv.slice(1)];
    process.exit(require("node:child_process").spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1);
  }
  if (!existsSync(bundle)) {
    console.error(`${program} is not built yet: run "npm install" in ${root}`);
    process.exit(1);
  }
  // All output is written by then, and an orderly end would wait for the optimising compiler.
  load()
    .main(program, process.argv.slice(2))
    .then(() => process.exit());
}

module.exports = { launch, load, cache };
