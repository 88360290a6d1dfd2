// Slow and obvious answers, from the rules as they stand. Nothing here shares code with the parser.

export const BEST = { plus: Math.max, rounds: 30 };
export const SUM = { plus: (a, b) => a + b, rounds: 2000 };

/**
 * The best or total probability of the words under the start symbol. With `isPrefix`, any words may follow them: the
 * last position then reads every word and stays where it is. Each node is multiplied by `factorOf(category, from, to)`.
 */
export function probabilityOf({ rules, start }, words, { plus, rounds, factorOf = () => 1 }, isPrefix = false) {
  const n = words.length;
  const table = Array.from({ length: n + 1 }, () => Array.from({ length: n + 1 }, () => new Map()));
  const covers = (symbol, from, to) => {
    if (typeof symbol === "string") return table[from][to].get(symbol) ?? 0;
    return Number((to === from + 1 && words[from] === symbol.word) || (isPrefix && from === n));
  };
  const coverAll = (rhs, from, to) => {
    let reached = Array.from({ length: to + 1 }, (_, at) => Number(at === from));
    for (const symbol of rhs) {
      const before = reached;
      reached = before.map((_, end) => {
        let sum = 0;
        for (let split = from; split <= end; split++) {
          if (before[split] > 0) sum = plus(sum, before[split] * covers(symbol, split, end));
        }
        return sum;
      });
    }
    return reached[to];
  };
  for (let length = 0; length <= n; length++) {
    for (let from = 0, to = length; to <= n; from++, to++) {
      for (let round = 0; round < rounds; round++) {
        const [old, next] = [table[from][to], new Map()];
        for (const { lhs, rhs, probability } of rules) {
          next.set(lhs, plus(next.get(lhs) ?? 0, factorOf(lhs, from, to) * probability * coverAll(rhs, from, to)));
        }
        table[from][to] = next;
        if ([...next].every(([lhs, value]) => value <= (old.get(lhs) ?? 0) * (1 + 1e-13))) break;
      }
    }
  }
  return covers(start, 0, n);
}

/** Every tree of the words that weighs at most `heaviest`, with its nodes and the rules that it uses. Each rule must weigh above 0. */
export function treesOf({ rules, start }, words, heaviest) {
  function* rows(symbols, from, allowance) {
    if (symbols.length === 0) {
      yield { text: "", weight: 0, end: from, used: [], nodes: [] };
      return;
    }
    for (const first of single(symbols[0], from, allowance)) {
      for (const rest of rows(symbols.slice(1), first.end, allowance - first.weight)) {
        const [text, used] = [` ${first.text}${rest.text}`, [...first.used, ...rest.used]];
        yield { text, weight: first.weight + rest.weight, end: rest.end, used, nodes: [...first.nodes, ...rest.nodes] };
      }
    }
  }
  function* single(symbol, from, allowance) {
    if (symbol.word !== undefined && symbol.word === words[from])
      yield { text: symbol.word, weight: 0, end: from + 1, used: [], nodes: [] };
    for (const rule of rules.filter(({ lhs, weight }) => lhs === symbol && weight <= allowance)) {
      for (const { text, weight, end, used, nodes: below } of rows(rule.rhs, from, allowance - rule.weight)) {
        const nodes = [{ label: symbol, start: from, end }, ...below];
        yield { text: `(${symbol}${text})`, weight: rule.weight + weight, end, used: [rule, ...used], nodes };
      }
    }
  }
  return [...single(start, 0, heaviest)].filter(({ end }) => end === words.length).sort((a, b) => a.weight - b.weight);
}

/** The weight of a tree under the rules; NaN if it uses a rule that is not there. */
export function weighTree({ rules }, tree) {
  const key = (lhs, rhs) => JSON.stringify([lhs, rhs]);
  const weights = new Map(rules.map(({ lhs, rhs, weight }) => [key(lhs, rhs), weight]));
  const weigh = ({ label, children }) => {
    const own =
      weights.get(
        key(
          label,
          children.map((child) => child.label ?? { word: child.word }),
        ),
      ) ?? Number.NaN;
    return children.reduce((sum, child) => (child.children ? sum + weigh(child) : sum), own);
  };
  return weigh(tree);
}
