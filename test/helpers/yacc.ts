// A slow LALR(1) parser with yacc's rules for conflicts, and seeded grammars for it. It shares no code with the library.
import fc from "fast-check";

const isWord = (symbol) => !/^[A-Z]/.test(symbol);

/** The canonical LR(1) states, merged by their cores. An item is `rule dot next`. Undefined if a conflict is left. */
export function yaccParser({ rules: own, levels }) {
  const rules = [{ lhs: "TOP", rhs: [own[0].lhs] }, ...own];
  const first = new Map(rules.map(({ lhs }) => [lhs, new Set()]));
  const firstOf = (symbols) => {
    const found = [];
    for (const symbol of symbols) {
      const all = isWord(symbol) ? [symbol] : [...first.get(symbol)];
      found.push(...all.filter(Boolean));
      if (!all.includes("")) return found;
    }
    return [...found, ""];
  };
  for (const _ of rules) for (const { lhs, rhs } of rules) for (const word of firstOf(rhs)) first.get(lhs).add(word);
  const closure = (kernel) => {
    const items = new Set(kernel);
    for (const item of items) {
      const [rule, dot, next] = item.split(" ");
      const [symbol, ...rest] = rules[rule].rhs.slice(dot);
      for (const [at, { lhs }] of rules.entries())
        if (lhs === symbol) for (const word of firstOf([...rest, next])) items.add(`${at} 0 ${word}`);
    }
    return [...items].sort().map((item) => item.split(" "));
  };
  const coreOf = (items) => [...new Set(items.map(([rule, dot]) => `${rule}.${dot}`))].sort().join();
  const [canonical, states] = [new Map([["", closure(["0 0 $"])]]), new Map()];
  for (const items of canonical.values()) {
    if (!states.has(coreOf(items))) states.set(coreOf(items), { shifts: new Map(), reductions: new Map() });
    const { shifts, reductions } = states.get(coreOf(items));
    for (const [rule, dot, next] of items) {
      const symbol = rules[rule].rhs[dot];
      if (symbol === undefined) reductions.set(next, new Set([...(reductions.get(next) ?? []), Number(rule)]));
    }
    for (const symbol of new Set(items.flatMap(([rule, dot]) => rules[rule].rhs[dot] ?? []))) {
      const kernel = items
        .filter(([rule, dot]) => rules[rule].rhs[dot] === symbol)
        .map(([rule, dot, next]) => `${rule} ${+dot + 1} ${next}`);
      if (!canonical.has(kernel.join())) canonical.set(kernel.join(), closure(kernel));
      shifts.set(symbol, coreOf(canonical.get(kernel.join())));
    }
  }
  const levelOf = (word) => levels.findIndex(({ words }) => words.includes(word));
  let settled = 0;
  for (const { shifts, reductions } of states.values()) {
    for (const [word, all] of reductions) {
      if (all.size > 1) return undefined;
      if (!shifts.has(word)) continue;
      const { rhs, precedence } = rules[[...all][0]];
      const [mine, theirs] = [levelOf(precedence ?? rhs.findLast(isWord)), levelOf(word)];
      if (mine < 0 || theirs < 0) return undefined;
      const side = mine === theirs ? levels[mine].side : mine > theirs ? "left" : "right";
      if (side !== "right") shifts.delete(word);
      if (side !== "left") reductions.delete(word);
      settled++;
    }
  }
  const parse = (words) => {
    const stack = [{ state: states.get(coreOf(canonical.get(""))) }];
    for (let at = 0; ; ) {
      const { shifts, reductions } = stack.at(-1).state;
      const word = words[at] ?? "$";
      const [rule] = reductions.get(word) ?? [];
      if (shifts.has(word)) stack.push({ state: states.get(shifts.get(word)), text: words[at++] });
      else if (!rule) return rule === 0 ? stack[1].text : undefined;
      else {
        const { lhs, rhs } = rules[rule];
        const children = stack.splice(stack.length - rhs.length).map(({ text }) => text);
        stack.push({
          state: states.get(stack.at(-1).state.shifts.get(lhs)),
          text: `(${[lhs, ...children].join(" ")})`,
        });
      }
    }
  };
  return settled > 0 ? parse : undefined;
}

const SHAPES = [
  ...[
    "E + E",
    "E * E",
    "E = E",
    "- E",
    "E - E",
    "E !",
    "E ? E : E",
    "E not in E",
    "E in E",
    "not E",
    "E [ E ]",
    "E E",
    "fn S",
    "A",
    "E . n",
  ].map((rhs) => `E ${rhs}`),
  ...[
    "if E then S",
    "if E then S else S",
    "while E do S",
    "if E then S Else",
    "do S while E",
    "E ;",
    "S ; S",
    "L",
    "try S L",
  ].map((rhs) => `S ${rhs}`),
];
const ALWAYS = ["S x", "S put E", "E n", "A a", "A A @ E", "Else else S", "Else", "L l", "L L , S"];
const OPERATORS = [
  "+",
  "*",
  "=",
  "-",
  "!",
  "?",
  ":",
  "not",
  "in",
  "[",
  "n",
  "a",
  ".",
  "@",
  "then",
  "else",
  "do",
  "while",
  ";",
  ",",
  "put",
  "fn",
  "l",
  "low",
];

export const precedenceGrammars = fc
  .record({
    shapes: fc.shuffledSubarray(SHAPES, { minLength: 2, maxLength: 6 }),
    order: fc.shuffledSubarray(OPERATORS, { minLength: OPERATORS.length }),
    cuts: fc.array(
      fc.record({
        side: fc.constantFrom("left", "left", "right", "right", "nonassoc"),
        size: fc.integer({ min: 1, max: 4 }),
      }),
      { minLength: 24, maxLength: 24 },
    ),
    named: fc.constantFrom(...OPERATORS),
  })
  .map(({ shapes, order, cuts, named }) => {
    const all = [...ALWAYS, ...shapes].map((text) => text.split(" ")).map(([lhs, ...rhs]) => ({ lhs, rhs }));
    for (const rule of all) if (!rule.rhs.some(isWord) || rule.rhs[0] === "-") rule.precedence = named;
    const reached = new Set(["S"]);
    for (const name of reached)
      for (const { lhs, rhs } of all) if (lhs === name) for (const child of rhs) reached.add(child);
    const left = [...order];
    const levels = cuts
      .map(({ side, size }) => ({ side, words: left.splice(0, size) }))
      .filter(({ words }) => words.length > 0);
    return { rules: all.filter(({ lhs }) => reached.has(lhs)), levels };
  });

export function ebnfOf({ rules, levels }) {
  const spelled = (symbol) => (isWord(symbol) ? `'${symbol}'` : symbol);
  return [
    ...levels.map(({ side, words }) => `%${side} ${words.map(spelled).join(" ")}`),
    ...rules.map(
      ({ lhs, rhs, precedence }) =>
        `${lhs} -> ${rhs.map(spelled).join(" ")}${precedence ? ` %prec ${spelled(precedence)}` : ""}`,
    ),
  ].join("\n");
}

/** Sentences of the rules without their precedence, which may rule them out. */
export function sentencesOf({ rules }, count, random) {
  const expand = (symbol, depth) => {
    if (isWord(symbol)) return [symbol];
    const own = rules.filter(({ lhs }) => lhs === symbol);
    const fitting = depth > 3 ? own.filter(({ rhs }) => rhs.every(isWord)) : own;
    return fitting[Math.floor(random() * fitting.length)].rhs.flatMap((child) => expand(child, depth + 1));
  };
  return Array.from({ length: count }, () => expand("S", 0));
}
