// A rule of a `.gra` file, after its count: `VP[=1 sem="1(2)"] V[arg=np] NP`. The left side is position 0.

import { Cursor } from "../../support/cursor";
import { fault, LineFault, quote } from "../../support/errors";
import type { Term } from "../../tree/features";
import { freeNames } from "../terms";
import { readGraTerm } from "./terms";

/** `name=VALUE`; or without a name `=i`, which equates all the attributes that the rule does not name. */
export interface Spec {
  readonly position: number;
  readonly name?: string;
  readonly value: Term;
  /** The free names of the value that stand for something: positions, and variables, which have a capital. */
  readonly parameters: readonly string[];
}

export const isPosition = (name: string): boolean => /^\d+$/.test(name);

const VALUE = String.raw`(?:"[^"]*"|\[[^\]"]*\]|[^\s"[\]])+`;
const SPEC = new RegExp(String.raw`([^\s="[\]]*)=(${VALUE})`, "y");

/** The symbols, each with the texts of its specs, if it has brackets. */
export function splitGraRule(text: string): { symbol: string; specs?: [name: string, value: string][] }[] {
  const cursor = new Cursor(text, /\s+/y);
  const symbols: ReturnType<typeof splitGraRule> = [];
  while (!cursor.isAtEnd) {
    const [symbol] = cursor.take(/[^\s[]+/y) ?? fault('a "[" must follow a symbol');
    const specs: [string, string][] | undefined = cursor.take(/\[/y) && [];
    while (specs && !cursor.take(/\]/y)) {
      if (cursor.isAtEnd) fault('a "[" is not closed');
      const [found] = cursor.sees(/\S+/y) as RegExpExecArray;
      const [, name, value] =
        cursor.take(SPEC) ?? fault(`expected an attribute such as num=sing or =1, found ${quote(found)}`);
      specs.push([name, value.replaceAll('"', "")]);
    }
    symbols.push({ symbol, specs });
  }
  return symbols;
}

function termOf(name: string, value: string): Term {
  try {
    return readGraTerm(value);
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    return fault(`in ${quote(`${name}=${value}`)}: ${error.message}`);
  }
}

export function readSpecs(text: string): { specs: Spec[]; childCount: number } {
  const symbols = splitGraRule(text);
  const childCount = symbols.length - 1;
  if (childCount === 1) symbols[0].specs ??= [["", "1"]];
  const specs = symbols.flatMap(({ symbol, specs: own = [] }, position) =>
    own.map(([name, written], at): Spec => {
      const shown = quote(`${name}=${written}`);
      if (own.findIndex(([other]) => other === name) < at) fault(`${quote(symbol)} has ${quote(`${name}=`)} twice`);
      if (!name && !isPosition(written)) fault(`expected the number of a position after a bare "=", found ${shown}`);
      const value = termOf(name, written);
      const parameters = [...freeNames(value)].filter((free) => isPosition(free) || /^\p{Lu}/u.test(free));
      if (parameters.some((free) => Number(free) > childCount))
        fault(`${shown} names a child that the rule does not have`);
      return { position, name: name || undefined, value, parameters };
    }),
  );
  return { specs, childCount };
}
