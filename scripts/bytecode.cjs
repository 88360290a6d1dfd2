// Stores the bytecode of what a program's usual runs need, as compiling that would take longer than a short run itself.
//
//     node scripts/bytecode.cjs BUNDLE [COMMAND]
const { writeFileSync } = require("node:fs");
const v8 = require("node:v8");
const { load } = require("./launch.cjs");

// V8 takes bytecode only under the flags that it was stored under.
v8.setFlagsFromString = () => {};

async function store(bundle, ...command) {
  const { script, main } = load(bundle);
  await main("parse2", [...command, "examples/telescope.gr", "examples/telescope.sen"]);
  await main("parse2", [...command, "english", "examples/telescope.sen"]);
  writeFileSync(`${bundle}.bytecode`, script.createCachedData());
}

store(...process.argv.slice(2));
