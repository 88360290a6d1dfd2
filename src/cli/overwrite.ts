// Keeps `-o` from replacing an input. Files are compared, and not their paths, as one file can have many.

import { fstatSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { isStandardInput, nameOf } from "../support/lines";

/** Undefined for what is no regular file, or cannot be looked at. */
function identityOf(path: string): string | undefined {
  try {
    const stats = isStandardInput(path) ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** All that reading this path may open: a folder's files, the lexicon beside a Berkeley grammar, or the shipped model. */
function filesBehind(path: string): string[] {
  const [, name] = /^(.*)\.grammar(?:\.gz)?$/.exec(path) ?? [];
  const beside = name === undefined ? [] : [`${name}.lexicon`, `${name}.lexicon.gz`];
  if (path === "english") beside.push(join(__dirname, "..", "models", "english.model"));
  try {
    return [...beside, ...readdirSync(path, { recursive: true, encoding: "utf8" }).map((own) => join(path, own))];
  } catch {
    return [...beside, path];
  }
}

export function requireNoInput(command: Command, output: string, inputs: readonly (string | undefined)[]): void {
  const target = isStandardInput(output) ? undefined : identityOf(output);
  const lost =
    target &&
    inputs.flatMap((path) => (path === undefined ? [] : filesBehind(path))).find((path) => identityOf(path) === target);
  if (lost) command.error(`error: -o names an input, ${nameOf(lost)}, which would be lost`);
}
