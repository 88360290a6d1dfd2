// Reads the public API off the built types, for docs/api.md and for the tests that pin it.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const ENTRIES = { "earley-fsa": "dist/types", "earley-fsa/node": "dist/types/node" };
const STATEMENT = /(?:^\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?^export .*(?:\n[ })].*)*/gm;

function declared(entry, path, names) {
  const statements = readFileSync(path.endsWith("formats") ? `${path}/index.d.ts` : `${path}.d.ts`, "utf8").match(
    STATEMENT,
  );
  return names.map((name) => ({
    entry,
    name,
    text: statements.find((statement) => new RegExp(`^export (declare )?\\w+ ${name}\\b`, "m").test(statement)),
  }));
}

/** Each exported name, with its entry and its declaration. */
export function declarations() {
  const listed = Object.entries(ENTRIES).flatMap(([entry, folder]) => {
    const lines = readFileSync(`${folder}/index.d.ts`, "utf8").matchAll(/^export (?:type )?\{(.*)\} from "(.*)";$/gm);
    return Array.from(lines, ([, names, path]) =>
      declared(entry, join(folder, path), names.match(/\w+(?=\s*(,|$))/g)),
    ).flat();
  });
  return [
    ...listed,
    ...declared("earley-fsa/english", "dist/types/english/browser", ["loadEnglish", "EnglishOptions"]),
  ];
}

function sectionOf({ name, text }) {
  const [, comment, code] = /^\/\*\*([\s\S]*?)\*\/\n([\s\S]*)/.exec(text);
  const shown = code
    .replace(/^export (declare )?/, "")
    .replace(/^ +(#private|private (?!constructor)).*\n/gm, "")
    .replace(/^(?: {4})+/gm, (indent) => " ".repeat(indent.length / 2));
  return `### ${name}\n\n${comment.replace(/^ \* ?/gm, "").trim()}\n\n\`\`\`ts\n${shown}\n\`\`\`\n`;
}

export function referenceOf(all) {
  const isType = ({ text }) => /^export (interface|type)/m.test(text);
  const parts = [...new Set(all.map(({ entry }) => entry))].map((entry) => {
    const own = all
      .filter((one) => one.entry === entry)
      .sort((a, b) => isType(a) - isType(b) || a.name.localeCompare(b.name, "en"));
    return `## ${entry}\n\n${own.map(sectionOf).join("\n")}`;
  });
  const head =
    "# API reference\n\nEach entry's functions and classes, and then its types, as their doc comments have them. [The library](library.md) is the\nguide. This page is [generated](contributing.md#what-must-not-change).\n";
  return [head, ...parts].join("\n");
}
