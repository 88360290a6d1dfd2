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

function launch(program) {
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
