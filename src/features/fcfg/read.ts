// The categories of NLTK's `.fcfg`, such as `VP[+AUX, AGR=[NUM=?n], SEM=<\x.walk(x)>]/NP`.

import { entryOf } from "../../support/collections";
import { Cursor } from "../../support/cursor";
import { quote } from "../../support/errors";
import { atomOf, Node } from "./graph";
import { readLogic } from "./logic";
import { CATEGORY, collectionNode, SLASH, termNode } from "./values";

const TYPE = /\??(?:[\p{L}\p{M}\p{N}_]|-(?!>))+/uy;
const FEATURE = /([+-]?)([^\s()<>"'\-=[\],]+)/y;
const TAG = /\((\d+)\)/y;
const BEGINS_STRUCTURE = /(?:\(\d+\)\s*)?\??[\p{L}\p{M}\p{N}_-]*\[/uy;
const STRING = /[ur]?(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/y;
const SPECIAL: Readonly<Record<string, boolean | null>> = { True: true, False: false, None: null };
const NO_SLASH = atomOf(false);

export const WORD = /"([^"\n]*)"|'([^'\n]*)'/y;

/** A backslash continues a line, and `#` begins a comment. */
export const cursorOver = (text: string, line?: number): Cursor => new Cursor(text, /\s+|\\[^\S\n]*\n|#.*/y, line);

export interface Category {
  readonly name: string;
  readonly node: Node;
}

/** Reads the categories of one rule, which share their variables. */
export class CategoryReader {
  /** In the order in which they first stand. */
  readonly variables = new Map<string, Node>();
  /** Each feature, as often as it is written. */
  readonly names: string[] = [];
  private tags = new Map<string, Node>();

  /** With `skipsLogic`, what stands in angle brackets may be in any notation. */
  constructor(private readonly skipsLogic = false) {}

  category(cursor: Cursor): Category {
    const [, name] =
      cursor.sees(new RegExp(String.raw`(?:\(\d+\)\s*)?(${TYPE.source})`, "uy")) ??
      cursor.expected(
        `a category, or a word in straight quotes${cursor.sees(/\[\s*[\d.]/y) ? ", as this format has no weights" : ""}`,
      );
    this.tags = new Map();
    return { name, node: this.structure(cursor) };
  }

  private variable(name: string): Node {
    return entryOf(
      this.variables,
      name,
      () => new Node({ kind: "variable", prefix: name.startsWith("@") ? "@x" : "?x" }),
    );
  }

  private structure(cursor: Cursor): Node {
    return cursor.nested(() => {
      // Its own features may refer to it, so the node is there before them.
      const names: string[] = [];
      const parts: Node[] = [];
      const node = new Node({ kind: "structure", names }, parts);
      const tag = cursor.take(TAG)?.[1];
      if (tag !== undefined) this.tags.set(tag, node);
      const type = cursor.take(TYPE)?.[0];
      const features = new Map(
        type === undefined ? [] : [[CATEGORY, type.startsWith("?") ? this.variable(type) : atomOf(type)]],
      );
      if (cursor.take(/\[/y)) this.addFeatures(cursor, features);
      else if (type === undefined) cursor.expected("a category");
      features.set(SLASH, cursor.take(/\//y) ? this.structure(cursor) : NO_SLASH);
      for (const name of [...features.keys()].sort()) parts[names.push(name) - 1] = features.get(name) as Node;
      return node;
    });
  }

  private addFeatures(cursor: Cursor, features: Map<string, Node>): void {
    while (!cursor.take(/\]/y)) {
      const [, sign, name] = cursor.need(FEATURE, 'a feature or "]"');
      if (features.has(name)) cursor.fail(`the feature ${quote(name)} stands twice`, cursor.last);
      this.names.push(name);
      features.set(name, sign ? atomOf(sign === "+") : this.assigned(cursor, name));
      if (!cursor.sees(/\]/y))
        cursor.need(/,/y, `"," or "]"${cursor.sees(/\(/y) ? ", with any logic in <angle brackets>" : ""}`);
    }
  }

  private assigned(cursor: Cursor, name: string): Node {
    if (cursor.need(/=|->/y, `"=" and a value after ${quote(name)}`)[0] === "=") return this.value(cursor);
    const [written, tag] = cursor.need(TAG, "a number in brackets");
    return this.tags.get(tag) ?? cursor.fail(`no earlier value of this category is marked ${written}`, cursor.last);
  }

  private value(cursor: Cursor): Node {
    if (cursor.sees(BEGINS_STRUCTURE)) return this.structure(cursor);
    const string = cursor.take(STRING);
    if (string) return atomOf((string[1] ?? string[2]).replace(/\\(['"\\])/g, "$1"));
    const [word] = cursor.take(/\??[\p{L}\p{M}\p{N}_]+|-\d+/uy) ?? [];
    if (word?.startsWith("?")) return this.variable(word);
    if (word) return atomOf(/^-?\d+$/.test(word) ? Number(word) : Object.hasOwn(SPECIAL, word) ? SPECIAL[word] : word);
    if (this.skipsLogic && cursor.take(/<(?:[-=]>|[^>])*>/y)) return atomOf(null);
    const [opener] = cursor.need(/[<({]/y, "a value, with any logic in <angle brackets>");
    if (opener !== "<") return cursor.nested(() => this.collection(cursor, opener === "{" ? "set" : "tuple"));
    const term = readLogic(cursor);
    cursor.need(/>/y, 'an operator or ">"');
    return termNode(term, (name) => this.variable(name));
  }

  private collection(cursor: Cursor, kind: "tuple" | "set"): Node {
    const [closer, shown] = kind === "set" ? [/\/?\s*\}/y, "}"] : [/\/?\s*\)/y, ")"];
    const parts: Node[] = [];
    let isJoin = false;
    while (!cursor.take(closer)) {
      parts.push(this.value(cursor));
      if (!cursor.sees(closer) && cursor.need(/[+,]/y, `",", "+" or "${shown}"`)[0] === "+") isJoin = true;
    }
    return collectionNode(kind, parts, isJoin);
  }
}

export interface Production {
  readonly lhs: Category;
  readonly children: readonly (Category | { readonly word: string })[];
  readonly reader: CategoryReader;
}

export const ARROW = /--?>|→/y;

/** Reads a left side at one cursor, and one alternative at the other, which may be the same. */
export function readProduction(head: Cursor, cursor: Cursor, skipsLogic = false): Production {
  const reader = new CategoryReader(skipsLogic);
  const lhs = reader.category(head);
  head.need(ARROW, '"->"');
  const children: Production["children"][number][] = [];
  while (!cursor.isAtEnd && !cursor.sees(/\|/y)) {
    if (cursor.take(/(?:ε|''|"")(?!\S)/y)) continue;
    const word = cursor.take(WORD);
    children.push(word ? { word: word[1] ?? word[2] } : reader.category(cursor));
  }
  return { lhs, children, reader };
}
