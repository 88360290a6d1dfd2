// Starts the built programs.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..");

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
  const bundle = join(root, "dist", program === "earley" ? "earley.cjs" : "parse.cjs");
  if (!existsSync(bundle)) {
    console.error(`${program} is not built yet: run "npm install" in ${root}`);
    process.exit(1);
  }
  // From Node 22.8 on, later runs start from the bytecode of the first.
  require("node:module").enableCompileCache?.();
  // All output is written by then, and an orderly end would wait for the optimising compiler.
  require(bundle)
    .main(program, process.argv.slice(2))
    .then(() => process.exit());
}

module.exports = { launch };
