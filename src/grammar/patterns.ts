// A grammar's regular expressions, which are written `/.../flags`.

import { fault, quote } from "../support/errors";

const LINE = /^\/(.+)\/([a-z]*)$/s;

/** `^…$` around all of an expression means the edges of a token, where it is matched anyway. */
function withoutEdges(source: string): string {
  const parts = source.startsWith("^") ? partsOf(source).map(({ text }) => text) : [];
  return parts.at(-1) === "$" ? parts.filter((text) => text !== "^" && text !== "$").join("") : source;
}

function compile(name: string, change: (source: string, flags: string) => string, flag = ""): RegExp {
  const [, written, own] = LINE.exec(name) as RegExpExecArray;
  const source = withoutEdges(written);
  // Unicode mode gives \p{L} its meaning, but refuses harmless escapes such as \- and \".
  const flags = /\\[pPu]\{|[\ud800-\udbff]/.test(source) && !own.includes("u") ? `${own}u` : own;
  return new RegExp(change(source, flags), flags + flag);
}

/** It matches at `lastIndex`. */
export function stickyPattern(name: string): RegExp {
  return compile(name, (source) => source, "y");
}

export function wholePattern(name: string): RegExp {
  return compile(name, (source) => `^(?:${source})$`);
}

/** Returns the name, if it is a sound expression. */
export function requirePattern(name: string): string {
  if (!LINE.test(name)) fault(`${quote(name)} is not a regular expression between slashes`);
  if (!/\/[isu]*$/.test(name)) fault("a regular expression may have only the flags i, s and u");
  try {
    compile(name, (source) => source);
  } catch (error) {
    fault((error as Error).message.replace(/^Invalid/, "invalid"));
  }
  return name;
}

/** A regular expression's source that matches just this text, in a class too. */
export function patternSource(text: string): string {
  return text.replace(/[^ -~]|[$(-+./?[-^{-}-]/gu, (character) =>
    /[ -,.-~]/.test(character) ? `\\${character}` : `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

const STRUCTURE = String.raw`\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?|[|)^$]|\\[bB]|\\[1-9]\d*|\\k<[^>]+>|(?:[?*+]|\{\d+(?:,\d*)?\})\??`;
const ATOM = String.raw`\[(?:[^\]\\]|\\.)*\]|\\[pPu]\{[^}]+\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[a-zA-Z]|\\?.`;

/** The parts of an expression, of which an *atom* matches one character. */
function partsOf(source: string): { text: string; isAtom: boolean }[] {
  const parts = source.matchAll(new RegExp(`${STRUCTURE}|(${ATOM})`, "gsu"));
  return Array.from(parts, ([text, atom]) => ({ text, isAtom: atom !== undefined }));
}

/** A bracket that is being read. */
interface Scope {
  readonly isLookAround: boolean;
  /** Whether a match can still be without a character: at the opening bracket, and at the end of some choice. */
  readonly wasAtStart: boolean;
  endsAtStart: boolean;
}

/** It matches each character that a match of the expression can begin with, and perhaps others. */
export function firstCharacterPattern(name: string): RegExp {
  return compile(name, (source) => {
    const atoms: string[] = [];
    const open: Scope[] = [{ isLookAround: false, wasAtStart: true, endsAtStart: false }];
    let isAtStart = true;
    let wasBeforeOperand = true;
    for (const { text, isAtom } of partsOf(source)) {
      const scope = open[open.length - 1];
      if (isAtom || /^\\[1-9k]/.test(text)) {
        if (isAtStart) atoms.push(isAtom ? text : "[^]");
        wasBeforeOperand = isAtStart;
        isAtStart &&= !isAtom;
      } else if (text.startsWith("(")) {
        if (/^\(\?[a-z-]/.test(text)) return "";
        open.push({ isLookAround: /[=!]$/.test(text), wasAtStart: isAtStart, endsAtStart: false });
      } else if (text === "|") {
        scope.endsAtStart ||= isAtStart;
        isAtStart = scope.wasAtStart;
      } else if (text === ")") {
        open.pop();
        wasBeforeOperand = scope.wasAtStart;
        isAtStart = scope.isLookAround ? scope.wasAtStart : isAtStart || scope.endsAtStart;
      } else if (/^([?*]|\{0)/.test(text)) isAtStart ||= wasBeforeOperand;
    }
    return atoms.join("|");
  });
}

/** It matches from `lastIndex` to the end of a text that stops where the expression could go on: `"ab` for a string. */
export function unfinishedPattern(name: string): RegExp {
  const END = "(?![^])";
  const change = (source: string): string => {
    const parts = partsOf(source).map(({ text, isAtom }) =>
      isAtom || /^\\[1-9k]/.test(text) ? `(?:${text}|${END})` : text,
    );
    return `(?:${parts.join("")})`;
  };
  return compile(name, change, "y");
}
