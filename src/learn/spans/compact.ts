import { COUNTED_LEXICON, countLexicon, withLexicon } from "../../grammar/counted-lexicon";
import { Grammar } from "../../grammar/grammar";
import { RuleList } from "../../grammar/rule-list";

/** Much the same grammar, in the form in which a model stores it. */
export function compact({ table }: Grammar): Grammar {
  const { rest, lexicon } = countLexicon({
    ...table,
    conventions: { ...table.conventions, unknownWords: "learned" },
    notes: [],
    places: new RuleList().view().places,
  });
  return Grammar.of(withLexicon(rest, lexicon), new Map([[COUNTED_LEXICON, lexicon]]));
}
