// Reads the pattern language of TGrep2.
//
//     patterns    = node links (":" node links)* (";" patterns)?
//     links       = (link "&"?)* ("|" links)?
//     link        = ("!" | "?")? (relation "="? node | "[" links "]")
//     node        = "(" node links ")" | "=" label | "!"? name ("|" name)* ("=" label)?

import { quote, refuse } from "../../support/errors";
import { composed } from "../../support/strings";
import { posixExpression } from "./posix";
import { ANYWHERE, numberedRelation, RELATIONS, type Relation } from "./relations";

export interface NodePattern {
  readonly fits: (name: string) => boolean;
  /** The label that it gives its node, or that its node must have been given. */
  readonly defines?: string;
  readonly refersTo?: string;
  readonly links: Condition;
  /** Whether any label stands in it, so that what it matches depends on more than the node. */
  readonly hasLabels: boolean;
}

export type Condition =
  | { readonly kind: "all" | "any"; readonly parts: readonly Condition[] }
  | { readonly kind: "not"; readonly part: Condition }
  | { readonly kind: "link"; readonly relation: Relation; readonly target: NodePattern };

/** Matching takes a few stack frames for each link, bracket and node. */
const MOST_PARTS = 500;

const ALWAYS: Condition = { kind: "all", parts: [] };
/** `< #` and `<#` at the end of a node still name the tag `#`. */
const RELATION =
  /(?:<<?|>>?)#(?=\s*[^\s)\]|&;:<>$.,])|[<>]-?[1-9]\d*|(?:<<|>>)[,`':-]?|[<>](?:[,`':]|-(?![A-Z]+-))?|\$(?:\.\.?|,,?)?|\.\.?|,,?|[=~]/y;
const NAME = /[^\s;:.,&|<>()[\]$!@%'`^="~?/][^\s;:.,&|<>()[\]$!@%'`^="~?]*/y;
const NAME_CHOICE = /\s*\|\s*(?=[^\s;:.,&|<>()[\]$!@%'`^=~?])/y;

class PatternReader {
  usesHeads = false;
  private at = 0;
  private parts = 0;
  private labelUses = 0;
  private readonly labels = new Set<string>();

  constructor(
    private readonly text: string,
    private readonly ignoreCase: boolean,
  ) {}

  patterns(): NodePattern[] {
    const patterns: NodePattern[] = [];
    do {
      this.labels.clear();
      const first = this.nodeWithLinks();
      const parts = [first.links];
      while (this.take(/\s*:/y)) parts.push({ kind: "link", relation: ANYWHERE, target: this.nodeWithLinks() });
      patterns.push({ ...first, links: { kind: "all", parts } });
    } while (this.take(/\s*;(?!\s*$)/y));
    if (this.take(/\s*;?\s*$/y) === undefined) this.expected("a relation such as <, or the end");
    return patterns;
  }

  private take(token: RegExp): string | undefined {
    token.lastIndex = this.at;
    const found = token.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private fail(message: string, at: number = this.at): never {
    return refuse(message, { file: "pattern", line: 1, column: at + 1 });
  }

  private expected(what: string): never {
    this.take(/\s*/y);
    const [found] = this.text.slice(this.at).split(/\s/, 1);
    const hint =
      /^[$,.:'`]/.test(found) || /\w\$\s*$/.test(this.text.slice(0, this.at))
        ? '; a name with punctuation needs quotes, as in "PRP$"'
        : "";
    return this.fail(`expected ${what}, found ${found ? quote(found) : "the end"}${hint}`);
  }

  private nodeWithLinks(): NodePattern {
    const usesBefore = this.labelUses;
    const node = this.node();
    const links: Condition = { kind: "all", parts: [node.links, this.links()] };
    return { ...node, links, hasLabels: this.labelUses > usesBefore };
  }

  private links(): Condition {
    const choices: Condition[] = [];
    do {
      const parts: Condition[] = [];
      for (let link = this.link(choices.length > 0); link; link = this.link(this.take(/\s*&/y) !== undefined)) {
        parts.push(link);
      }
      if (parts.length === 0) return ALWAYS;
      choices.push({ kind: "all", parts });
    } while (this.take(/\s*\|/y));
    return { kind: "any", parts: choices };
  }

  private link(isRequired: boolean): Condition | undefined {
    const prefix = this.take(/\s*[!@?]?\s*/y)?.trim();
    let link: Condition;
    if (this.take(/\[/y)) {
      this.countPart();
      link = this.links();
      if (link === ALWAYS) this.expected("a relation such as <");
      if (!this.take(/\s*\]/y)) this.expected('a relation or "]"');
    } else {
      const sign = this.take(RELATION)?.replace(/[`']/, "-");
      if (sign === undefined) return prefix || isRequired ? this.expected("a relation such as <") : undefined;
      const relation = RELATIONS[sign] ?? numberedRelation(sign[0], Number(sign.slice(1)));
      this.usesHeads ||= sign.endsWith("#");
      const orSelf = this.take(/=(?=[\s("/])/y);
      const target = this.node();
      link = { kind: "link", relation, target };
      if (orSelf) link = { kind: "any", parts: [{ kind: "link", relation: RELATIONS["="], target }, link] };
    }
    if (prefix === "?") return { kind: "any", parts: [link, ALWAYS] };
    return prefix ? { kind: "not", part: link } : link;
  }

  private countPart(): void {
    if (++this.parts > MOST_PARTS) this.fail(`a pattern may have at most ${MOST_PARTS} nodes and brackets`);
  }

  private node(): NodePattern {
    this.countPart();
    if (this.take(/\s*\(/y)) {
      const node = this.nodeWithLinks();
      return this.take(/\s*\)/y) ? node : this.expected('a relation or ")"');
    }
    if (this.take(/\s*=/y)) return { fits: () => true, refersTo: this.label(true), links: ALWAYS, hasLabels: true };
    if (this.take(/\s*(?=@)/y) !== undefined) {
      this.fail(
        '"@" means "not" in TGrep2, and "with any function tag" in Tregex; write !NP for the one, or /^NP([-=]|$)/ for the other',
      );
    }
    const isNegated = this.take(/\s*!?/y)?.trim() !== "";
    const tests = [this.name()];
    while (this.take(NAME_CHOICE)) tests.push(this.name());
    const defines = this.take(/=/y) && this.label(false);
    const fits = (name: string): boolean => tests.some((test) => test(name)) !== isNegated;
    return { fits, defines, links: ALWAYS, hasLabels: defines !== undefined };
  }

  private label(isReference: boolean): string {
    const { at } = this;
    const label = this.take(/[\p{L}\p{N}_]+/uy) ?? this.expected('a label after "="');
    if (isReference && !this.labels.has(label)) this.fail(`no node before this one has the label ${quote(label)}`, at);
    this.labels.add(label);
    this.labelUses++;
    return label;
  }

  private name(): (name: string) => boolean {
    const { at, ignoreCase } = this;
    if (this.text[at] === "/") {
      const written = this.take(/\/(?:[^/\\]|\\.)*\/i?/y) ?? this.fail('this regular expression lacks its closing "/"');
      try {
        const expression = posixExpression(
          written.slice(1, written.lastIndexOf("/")),
          ignoreCase || written.endsWith("i"),
        );
        return (name) => expression.test(name);
      } catch (error) {
        return this.fail((error as Error).message.replace(/^Invalid/, "invalid"), at);
      }
    }
    const isQuoted = this.text[at] === '"';
    const wanted = isQuoted
      ? (this.take(/"(?:[^"\\]|\\.)*"/y) ?? this.fail("this quote is not closed"))
          .slice(1, -1)
          .replace(/\\(["\\])/g, "$1")
      : (this.take(NAME) ?? this.expected("a name, a /regular expression/ or *"));
    if (!isQuoted && (wanted === "*" || wanted === "__")) return () => true;
    const lower = wanted.toLowerCase();
    return ignoreCase ? (name) => name.toLowerCase() === lower : (name) => name === wanted;
  }
}

export function readPatterns(text: string, ignoreCase: boolean): { patterns: NodePattern[]; usesHeads: boolean } {
  const reader = new PatternReader(composed(text), ignoreCase);
  return { patterns: reader.patterns(), usesHeads: reader.usesHeads };
}
