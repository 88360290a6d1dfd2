// Two ways to time: calls in this process, with benny, and whole processes.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import benny from "benny";

/** The mean seconds of a call of each function. */
export async function timeCalls(functions) {
  const cases = Object.entries(functions).map(([name, call]) => benny.add(name, call, { minSamples: 3, maxTime: 1.5 }));
  // benny prints its own heading.
  const { log } = console;
  console.log = () => {};
  const { results } = await benny.suite("", ...cases).finally(() => {
    console.log = log;
  });
  return Object.fromEntries(results.map(({ name, details }) => [name, details.mean]));
}

/** The least seconds of each shell command. They take turns, so that a noisy minute hurts all alike. */
export function timeCommands(commands, rounds) {
  const least = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, command] of Object.entries(commands)) {
      const began = performance.now();
      const { status, stderr } = spawnSync(command, {
        shell: true,
        stdio: ["ignore", "ignore", "pipe"],
        maxBuffer: 2 ** 28,
      });
      if (status !== 0) throw new Error(`${command} ended with status ${status}\n${stderr}`);
      least[name] = Math.min(least[name] ?? Infinity, (performance.now() - began) / 1000);
    }
  }
  return least;
}

/** Holds a command to one core, on Linux. */
export function onOneCore(command) {
  if (!existsSync("/usr/bin/taskset")) return command;
  return `taskset -c ${/Cpus_allowed_list:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]} ${command}`;
}

/** The peak resident size of a shell command's Node process. */
export function peakMegabytes(command, folder) {
  const hook = join(folder, "peak.cjs");
  writeFileSync(hook, 'process.on("exit", () => require("fs").writeSync(3, String(process.resourceUsage().maxRSS)));');
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(hook)}` };
  const { output } = spawnSync(command, { shell: true, env, stdio: ["ignore", "ignore", "ignore", "pipe"] });
  return Math.round(Number(output[3]) / 1024);
}

const rounded = (number) => Number(number.toPrecision(3));

/** Prints each time as a rate, and as a speed beside the first. `more` gives a row's other columns. */
export function report(title, seconds, { count, unit = "sentences", more = () => ({}) }) {
  const [first] = Object.values(seconds);
  const rows = Object.entries(seconds).map(([name, time]) => [
    name,
    { seconds: rounded(time), [`${unit}/s`]: rounded(count / time), speed: rounded(first / time), ...more(name) },
  ]);
  console.log(`\n${title}`);
  console.table(Object.fromEntries(rows));
}
