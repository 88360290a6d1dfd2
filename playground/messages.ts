// The library's messages name its options, and some its programs. The page has controls in their place.

const CONTROLS: Readonly<Record<string, string>> = {
  start: "the Start box",
  anyStart: "Any category",
  ignoreFeatures: "Ignore features",
  format: "the Format menu",
  weights: "the Numbers menu",
};

const ELSEWHERE: readonly (readonly [RegExp, string])[] = [
  [/, or `normalize` for costs and logarithms|; if these are the sentences, name the grammar first/, ""],
  [
    /, which is UTF-8 unless `encoding` names another|; if it is UTF-16, say so with `encoding`/,
    "; save the file as UTF-8",
  ],
  [/^.*?(?:a prediction of words) cannot/, "These cannot"],
  [
    /: (use|put it beside this file, or use) `lexicon`/,
    ", which the page cannot take; open what earley convert makes of both",
  ],
];

export function forPage(message: string): string {
  const plain = ELSEWHERE.reduce((own, [pattern, instead]) => own.replace(pattern, instead), message);
  return plain.replace(/"(?:[^"\\\n]|\\.)*"|`(\w+)(?:: "([^"]*)")?`/g, (whole, name?: string, value?: string) => {
    if (!name || !Object.hasOwn(CONTROLS, name)) return whole;
    return value ? `“${value}” in ${CONTROLS[name]}` : CONTROLS[name];
  });
}
