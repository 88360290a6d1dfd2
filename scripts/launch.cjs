// Starts the built programs. An old Node must be able to read this file, to be told that it is too old.

/** V8 reserves 10 GB of addresses around each WebAssembly memory, which `ulimit -v` forbids. This flag stops that. */
const NO_GUARDS = "--disable-wasm-trap-handler";

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** As `engines` in package.json has it. */
function isSupported(version) {
  const [major, minor] = version.split(".").map(Number);
  return major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19);
}

function needsNoGuards({ existsSync, readFileSync }) {
  const limits = existsSync("/proc/self/limits") ? readFileSync("/proc/self/limits", "latin1") : "";
  const isLimited = /^Max address space +\d/m.test(limits);
  return isLimited && !process.execArgv.includes(NO_GUARDS) && process.allowedNodeEnvironmentFlags.has(NO_GUARDS);
}

/** Runs the same call again with the flag. A signal to this process reaches that one, and its end is this one's. */
function relaunch() {
  const args = [NO_GUARDS, ...process.execArgv, ...process.argv.slice(1)];
  const child = require("node:child_process").spawn(process.execPath, args, { stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]) process.on(signal, () => child.kill(signal));
  child.on("error", ({ message }) => fail(`cannot start Node again: ${message}`));
  child.on("exit", (status, signal) => {
    if (!signal) process.exit(status);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

/** Runs a bundle from its bytecode, which V8 ignores if another version of it has made that. */
function load(bundle, bytecode) {
  const code = require("node:fs").readFileSync(bundle, "latin1");
  const { Script } = require("node:vm");
  const script = new Script(`(function (module, require, __dirname) {${code}\n})`, {
    filename: bundle,
    cachedData: bytecode,
  });
  const loaded = {};
  script.runInThisContext()(loaded, require, require("node:path").dirname(bundle));
  return { script, main: loaded.exports.main };
}

function launch(program) {
  const version = process.versions.node;
  if (!isSupported(version)) fail(`${program} needs Node 20.19, 22.12 or a later release, and this is Node ${version}`);
  const files = require("node:fs");
  const { join } = require("node:path");
  if (needsNoGuards(files)) return relaunch();
  const root = join(__dirname, "..");
  const bundle = join(root, "dist", program === "earley" ? "earley.cjs" : "parse.cjs");
  if (!files.existsSync(`${bundle}.bytecode`)) fail(`${program} is not built yet: run "npm install" in ${root}`);
  const { main } = load(bundle, files.readFileSync(`${bundle}.bytecode`));
  // All output is written by then, and an orderly end would wait for the optimising compiler.
  main(program, process.argv.slice(2)).then(() => process.exit());
}

module.exports = { launch, load };
