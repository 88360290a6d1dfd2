// A place in a grammar's text, for the readers that go across lines.

import { fault, quote } from "./errors";

const MOST_NESTING = 100;

export class Cursor {
  at = 0;
  /** Where the last token began. */
  last = 0;
  private counted = { at: 0, line: 0 };
  private depth = 0;

  /** `gap` is sticky, as all patterns here are, and matches white space or a comment. */
  constructor(
    readonly text: string,
    public gap: RegExp,
    private readonly firstLine = 1,
  ) {
    this.skip(0);
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  sees(token: RegExp | undefined): RegExpExecArray | undefined {
    if (token) token.lastIndex = this.at;
    return token?.exec(this.text) ?? undefined;
  }

  take(token: RegExp | undefined): RegExpExecArray | undefined {
    const found = this.sees(token);
    if (found) this.skip(found[0].length);
    return found;
  }

  /** `what` names the token, for the message. */
  need(token: RegExp, what: string): RegExpExecArray {
    return this.take(token) ?? this.expected(what);
  }

  /** For a reader that calls itself. */
  nested<Value>(read: () => Value): Value {
    if (++this.depth > MOST_NESTING) this.fail(`this is nested deeper than the limit of ${MOST_NESTING}`);
    const value = read();
    this.depth--;
    return value;
  }

  /** Moves on by so many characters, and past the gap after them. */
  skip(length: number): void {
    this.last = this.at;
    this.at += length;
    for (let gap = this.sees(this.gap); gap; gap = this.sees(this.gap)) this.at += gap[0].length;
  }

  lineAt(at: number): number {
    let { at: from, line } = at < this.counted.at ? { at: 0, line: 0 } : this.counted;
    for (; from < at; from++) if (this.text[from] === "\n") line++;
    this.counted = { at, line };
    return this.firstLine + line;
  }

  placeAt(at: number): { line: number; column: number } {
    return { line: this.lineAt(at), column: at - this.text.slice(0, at).lastIndexOf("\n") };
  }

  fail(message: string, at: number = this.at): never {
    return fault(message, this.placeAt(at));
  }

  expected(what: string): never {
    const [found] = this.text.slice(this.at, this.at + 80).split(/\s/, 1);
    return this.fail(`expected ${what}, found ${found ? quote(found) : "the end of the line"}`);
  }
}
