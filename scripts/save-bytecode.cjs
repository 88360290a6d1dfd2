// Runs the example, so that V8 compiles what a parse needs, and saves that bytecode for the launcher.
const { writeFileSync } = require("node:fs");
const v8 = require("node:v8");
const { cache, load } = require("./launch.cjs");

// V8 would refuse a cache that was made under other flags than those that a program starts with.
v8.setFlagsFromString = () => {};
const { script, main } = load();
main("parse2", ["examples/telescope.gr", "examples/telescope.sen"]).then(() => {
  writeFileSync(cache, script.createCachedData());
});
