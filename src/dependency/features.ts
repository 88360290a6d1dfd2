// What the three decisions of ./analyze.ts look at. Stored models rely on this: never change it.

import { withNamedBrackets, withoutPennQuote, withStraightQuotes } from "../grammar/word-classes";

/** A phrase, or a word with its tag. */
export interface Part {
  readonly label: string;
  readonly children: Part[];
  readonly parent?: Part;
  /** Its head word, once that is decided. */
  head: Word;
}

export interface Word {
  readonly position: number;
  readonly text: string;
  readonly tag: string;
  /** Those that have been decided. */
  readonly dependents: Word[];
  governor?: Word;
  relation?: string;
}

/** One spelling for all that trees, CoNLL-U files and texts write in different ways. */
export function plainWord(word: string): string {
  return withoutPennQuote(withNamedBrackets(withStraightQuotes(word.normalize("NFC")))).toLowerCase();
}

/** Of a longer list of children or dependents, only so many are looked at. */
const MOST_SEEN = 8;

/** Each feature is named by its place in the list, so that equal values of two do not mix. */
const named = (prefix: string, values: readonly string[]): string[] =>
  values.map((value, at) => `${at} ${prefix} ${value}`);
const labelAt = (parts: readonly Part[], at: number): string => parts[at]?.label ?? "";
const textAt = (parts: readonly Part[], at: number): string => parts[at]?.head.text ?? "";
const labelsOf = (parts: readonly Part[]): string => parts.map(({ label }) => label).join();

/** A child among its sisters. */
function placeFeatures({ children, parent }: Part, at: number): string[] {
  const { label, head, children: below } = children[at];
  const [before, after] = [at - 1, at + 1].map((other) => labelAt(children, other));
  const earlier = children.slice(Math.max(0, at - MOST_SEEN), at);
  const later = children.slice(at + 1, at + 1 + MOST_SEEN);
  const repeats = (others: readonly Part[]): boolean => others.some((other) => other.label === label);
  return [
    "",
    head.tag,
    head.text,
    before,
    after,
    `${before} ${after}`,
    `${before} ${after} ${head.tag}`,
    `${head.text} ${after}`,
    textAt(children, at - 1),
    textAt(children, at + 1),
    textAt(children, 0),
    parent?.label ?? "",
    `${repeats(earlier)} ${repeats(later)}`,
    labelsOf(below.slice(0, 2)),
    textAt(below, 0),
    labelsOf(earlier),
    labelsOf(later),
    `${labelsOf(earlier)} ${labelsOf(later)}`,
  ];
}

export function headFeatures(phrase: Part, at: number): string[] {
  const { label, children } = phrase;
  const { text, tag } = children[at].head;
  const first = children[0].head;
  const next = children[at + 1]?.head;
  return [
    ...named(`${label} ${children[at].label}`, [
      ...placeFeatures(phrase, at),
      `${tag} ${next?.tag} ${labelAt(children, at + 1)}`,
      `${first.text} ${tag}`,
      `${at === 0} ${children.some((other, place) => place < MOST_SEEN && other.label === "CC")} ${tag}`,
    ]),
    `word ${text} ${at === 0}`,
  ];
}

/** For the child `at` depending on the sister `to`. */
export function sisterFeatures({ label, children }: Part, at: number, to: number, head: number): string[] {
  const own = children[at];
  const other = children[to];
  const between = children.slice(Math.min(at, to) + 1, Math.max(at, to)).slice(0, MOST_SEEN);
  const values = [
    "",
    other.label,
    `${other.label} ${labelsOf(between)}`,
    `${other.label} ${labelAt(children, to + 1)}`,
    `${other.label} ${labelAt(children, to - 1)}`,
    `${other.label} ${children[head].label} ${at < head}`,
    `${other.head.tag} ${own.head.tag}`,
    `${labelAt(children, at - 1)} ${labelAt(children, at + 1)}`,
    `${other.label} ${labelAt(children, at - 1)} ${labelAt(children, at + 1)}`,
    `${other.label} ${labelAt(children, at + 1)} ${labelAt(children, at + 2)}`,
    own.head.text,
    `${own.head.text} ${other.label}`,
    other.head.text,
    `${other.label} ${other.head.relation} ${to === children.length - 1}`,
  ];
  const step = `${own.label} ${to === head} ${Math.max(-3, Math.min(3, to - at))}`;
  return [...named(step, values), ...named(`${label} ${step}`, values)];
}

/** The small words around a head tell its role: a preposition, a conjunction, an auxiliary. */
function dependentFeatures(prefix: string, { dependents, position }: Word): string[] {
  return dependents.slice(0, MOST_SEEN).flatMap((own) => {
    const role = `${prefix} ${own.relation} ${own.position < position}`;
    return own.dependents.length === 0 && own.position < position ? [role, `${role} ${own.text}`] : role;
  });
}

/** Every word has its governor by now, and all that are lower in the tree have their relations. */
export function relationFeatures(phrase: Part, at: number, to: number): string[] {
  const { label, children } = phrase;
  const { head: word, label: own } = children[at];
  const { head: governor, label: other } = children[to];
  const side = at < to;
  return [
    ...named(`${label} ${own} ${side}`, [
      ...placeFeatures(phrase, at),
      other,
      `${other} ${governor.tag} ${word.tag}`,
      governor.text,
      `${other} ${Math.abs(at - to) === 1} ${word.text}`,
      `${governor.text} ${textAt(children[at].children, 0)}`,
      `${other} ${labelsOf(children[to].children.slice(0, 2))}`,
      `${other} ${textAt(children[to].children, 0)}`,
    ]),
    ...named(`${side}`, [
      `${word.text} ${word.tag}`,
      `${word.text} ${governor.tag}`,
      `${own} ${word.tag} ${governor.tag}`,
      `${word.tag} ${governor.text}`,
      `${word.tag} ${word.text.slice(-3)}`,
      `${word.tag} ${governor.tag} ${Math.min(3, Math.abs(word.position - governor.position))}`,
      `${own} ${labelAt(children, at - 1)} ${other}`,
    ]),
    ...dependentFeatures(`has ${own} ${governor.tag.slice(0, 1)} ${side}`, word),
    ...dependentFeatures(`beside ${own} ${side}`, governor),
  ];
}

export function uposFeatures({ text, tag, relation, governor }: Word): string[] {
  return named(tag, ["", text, `${relation}`, `${text} ${relation}`, text.slice(-3), `${relation} ${governor?.tag}`]);
}
