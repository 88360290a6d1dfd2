// The native parser that the headline is measured against.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** The path of the program; undefined, with a note, where there is no C++ compiler. */
export function buildYardstick(folder) {
  const program = join(folder, "cky");
  for (const compiler of [process.env.CXX, "g++", "clang++", "c++"].filter(Boolean)) {
    const args = ["-std=c++17", "-O3", "-march=native", "-o", program, "bench/cky.cpp"];
    if (spawnSync(compiler, args, { stdio: "ignore" }).status === 0) return program;
  }
  console.log("\nNo C++ compiler built bench/cky.cpp, so it is left out. CXX names one.");
  return undefined;
}

/** A ratio means nothing unless both commands do the same job. */
export function compareWeights(commands) {
  const [first, second] = commands.map((command) => {
    const { stdout } = spawnSync(command, { shell: true, encoding: "utf8", maxBuffer: 2 ** 30 });
    return stdout.match(/^[^(#\n].*/gm) ?? [];
  });
  const agree = (line, at) => line === second[at] || Math.abs(line - second[at]) < 1e-6;
  if (first.length === second.length && first.every(agree)) return;
  console.log(
    "\nThe weights differ, so do not compare: bench/cky.cpp reads only .gr files of probabilities, without empty rules.",
  );
}
