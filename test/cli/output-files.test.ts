import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, openSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { earley, scratchFile } from "../helpers/programs";

const TREES = readFileSync("examples/tiny.mrg", "utf8");

test("-o does not replace a file that came from a folder, or has another name too", () => {
  const path = scratchFile("a.mrg", TREES);
  expect(earley(["learn", dirname(path), "--epochs", 1, "-o", path]).status).not.toBe(0);
  linkSync(path, `${path}.link`);
  expect(earley(["learn", path, "--epochs", 1, "-o", `${path}.link`]).status).not.toBe(0);
  expect(readFileSync(path, "utf8")).toBe(TREES);
});

test("-o does not replace standard input", () => {
  const path = scratchFile("g.gr", "1 ROOT a\n");
  const { status } = spawnSync(process.execPath, ["earley", "compile", "-", "-o", path], { stdio: [openSync(path)] });
  expect([status === 0, readFileSync(path, "utf8")]).toEqual([false, "1 ROOT a\n"]);
});

test.skipIf(process.platform === "win32")("a replaced file keeps its mode", () => {
  const path = scratchFile("g.bin", "old");
  chmodSync(path, 0o600);
  expect(earley(["compile", "examples/telescope.gr", "-o", path]).status).toBe(0);
  expect(statSync(path).mode & 0o777).toBe(0o600);
});
