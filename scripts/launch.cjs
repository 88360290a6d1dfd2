// Starts the built programs.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

module.exports = (program) => {
  const root = join(__dirname, "..");
  const built = join(root, "dist", "cli.cjs");
  if (existsSync(built)) require(built).main(program, process.argv.slice(2));
  else {
    console.error(`${program} is not built yet: run "npm install" in ${root}`);
    process.exitCode = 1;
  }
};
