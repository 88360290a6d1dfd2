// `1 VP[=1 sem="1(2)"] V[arg=np] NP`: the course's counts with attributes. Its bare rules are those that `delattrs` gives.

import type { FeatureRule } from "../../features/formalism";
import { untestedOf } from "../../features/formalism";
import { GRA } from "../../features/gra/formalism";
import { splitGraRule } from "../../features/gra/read";
import { RuleList } from "../../grammar/rule-list";
import { fault } from "../../support/errors";
import type { Draft, ReaderSettings, Source } from "../source";

export function readGra(source: Source, { ignoresFeatures }: ReaderSettings): Draft {
  const rules = new RuleList();
  const withFeatures: FeatureRule[] = [];
  const hasFeatures = !ignoresFeatures && /^[^#\n]*\[/m.test(source.text);
  source.eachLine((written, line) => {
    const [, count, text] = /^\s*([^\s#]*)\s*([^#]*)/.exec(written) as RegExpExecArray;
    if (count === "") return;
    const value = source.requireNumber(count, "at the start of the rule");
    const [lhs, ...rhs] = splitGraRule(text).map(({ symbol }) => symbol);
    if (lhs === undefined) fault("expected a category after the count");
    if (hasFeatures) withFeatures.push(GRA.read(text));
    rules.push({
      lhs,
      rhs,
      value,
      file: source.file,
      line,
      marks: hasFeatures ? { features: text.trim() } : undefined,
    });
  });
  const features = hasFeatures ? ({ notation: "gra", untested: untestedOf(withFeatures, GRA) } as const) : undefined;
  return { rules, start: "ROOT", reading: "count", bareWords: true, repeats: true, conventions: { features } };
}
