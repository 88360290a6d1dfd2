// TGrep2's regular expressions are POSIX's. JavaScript would take their classes and word edges for something else.

const CLASSES: Readonly<Record<string, string>> = {
  alpha: "\\p{L}",
  upper: "\\p{Lu}",
  lower: "\\p{Ll}",
  digit: "0-9",
  alnum: "\\p{L}\\p{Nd}",
  xdigit: "0-9A-Fa-f",
  punct: "\\p{P}\\p{S}",
  space: "\\s",
  blank: " \\t",
  cntrl: "\\p{Cc}",
  print: "\\P{Cc}",
  graph: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}",
};

const WORD = "[\\p{L}\\p{M}\\p{N}_]";
const EDGES: Readonly<Record<string, string>> = { "\\<": `(?<!${WORD})(?=${WORD})`, "\\>": `(?<=${WORD})(?!${WORD})` };

/** An escape, or a whole list in square brackets. A `]` that comes first belongs to the list. */
const PIECE = /\\.|\[\^?\]?(?:\[:\w*:\]|\\.|[^\]\\])*\]/gs;

function translate(piece: string): string {
  if (piece.startsWith("\\")) return EDGES[piece] ?? piece;
  if (/^\[:\w+:\]$/.test(piece)) throw new Error(`a class stands inside a list, as in [${piece}]`);
  return piece.replace(/^(\[\^?)\](?!$)/, "$1\\]").replace(/\[:(\w*):\]/g, (whole, name: string) => {
    if (!Object.hasOwn(CLASSES, name)) throw new Error(`there is no class ${whole}`);
    return CLASSES[name];
  });
}

/** Throws an `Error` that says what is wrong. */
export function posixExpression(written: string, ignoreCase: boolean): RegExp {
  const source = written.replace(PIECE, translate);
  const flags = ignoreCase ? "i" : "";
  if (!/\\p\{/i.test(source)) return new RegExp(source, flags);
  // Unicode mode refuses a backslash before punctuation that needs none.
  const escaped = source.replace(/\\(.)/gs, (whole, mark: string) =>
    /[ !"#%&',\-:;<=>@_`~]/.test(mark) ? `\\x${mark.charCodeAt(0).toString(16)}` : whole,
  );
  return new RegExp(escaped, `${flags}u`);
}
