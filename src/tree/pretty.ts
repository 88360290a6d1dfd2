// Indents bracketed text as the `prettyprint` script of Jason Eisner's course does, but counts characters, not bytes.
import { refuse } from "../support/errors";

export const TREE_TOKEN: RegExp = /[()]|[^\s()]+/g;

/** A chain this deep is not indented further, so that the output stays linear in the input. */
const DEEPEST_INDENT = 1000;

interface OpenList {
  /** The column at which its later items begin. */
  indent: number;
  /** Whether the next item goes on the current line. */
  atFirstItem: boolean;
  /** Whether nothing has followed the bracket yet. */
  isBare: boolean;
}

export class PrettyPrinter {
  private readonly open: OpenList[] = [];
  /** Comments and blank lines from inside a tree wait for its next line break. */
  private held = "";
  private lineNumber = 0;
  private treeLine = 0;

  constructor(private readonly file?: string) {}

  get isBetweenTrees(): boolean {
    return this.open.length === 0;
  }

  /** Takes one line of input, and yields the output that it decides. */
  *line(text: string): Generator<string> {
    this.lineNumber++;
    if (text.startsWith("#") || text.trim() === "") {
      if (this.open.length > 0) this.held += `${text}\n`;
      else yield `${text}\n`;
      return;
    }
    for (const [token] of text.matchAll(TREE_TOKEN)) yield this.token(token);
  }

  /** Takes a bracket or a name, and returns the output that it decides. */
  token(token: string): string {
    return token === ")" ? this.close() : this.item(token);
  }

  /** Returns the comments that are still held. */
  finish(): string {
    if (this.open.length > 0) refuse('this tree lacks a ")"', { file: this.file, line: this.treeLine });
    return this.held;
  }

  private item(token: string): string {
    const list = this.open.at(-1);
    if (!list) this.treeLine = this.lineNumber;
    const column = list?.indent ?? 0;
    if (list?.isBare && token !== "(") {
      list.isBare = false;
      list.indent += Array.from(token).length + 1;
      return `${token} `;
    }
    let before = "";
    if (list && !list.atFirstItem) {
      before = `\n${this.held}${" ".repeat(Math.min(column, DEEPEST_INDENT))}`;
      this.held = "";
    }
    if (list) list.isBare = list.atFirstItem = false;
    if (token === "(") this.open.push({ indent: column + 1, atFirstItem: true, isBare: true });
    return before + token + (this.open.length === 0 ? "\n" : "");
  }

  private close(): string {
    if (!this.open.pop()) refuse('this ")" closes nothing', { file: this.file, line: this.lineNumber });
    return this.open.length === 0 ? ")\n" : ")";
  }
}
