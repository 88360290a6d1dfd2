// Runs the built programs.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

export function run(program, args, input = "") {
  const { stdout, stderr, status } = spawnSync(process.execPath, [program, ...args.map(String)], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { out: stdout, err: stderr, status };
}

export const earley = (args, input = "") => run("earley", args, input);

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "earley-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const jsonLines = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
