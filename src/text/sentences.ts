// Finds the sentences of running text, by rules that suit English. An empty line always ends one. So does a run of
// full stops, question or exclamation marks with the quotes and brackets that close after it, unless the words on either
// side speak against that:
//
//     Dr. Lee           a title                     in the U.S. Army     an abbreviation, and no usual first word after it
//     Jan. 5            before a number             "Late?" she asked    lower case, or a verb of saying, after a quote
import { lazy } from "../support/collections";
import { LINE_BREAK } from "../support/decode";
import { refuse } from "../support/errors";
import { pauseIn } from "../support/lines";

/** A sentence of running text. */
export interface TextSentence {
  readonly text: string;
  /** Where it begins in the whole text, in UTF-16 code units. */
  readonly offset: number;
  /** The line that it begins on, from 1. */
  readonly line: number;
  /** No end came within 1,500 characters, so this part was cut off at a pause. */
  readonly isCut?: boolean;
}

const LONGEST = 1500;
/** A decision needs no more of what follows. */
const LOOK_AHEAD = 80;

const oneOf = (words: string, flags = ""): RegExp => new RegExp(`^(?:${words.replaceAll(" ", "|")})$`, flags);
const NEVER_LAST = oneOf(
  "Mr Mrs Ms Mx Messrs Mme Mlle Dr Drs Prof Rev Fr Hon Pres Gov Sen Rep Gen Col Maj Capt Lt Sgt Cpl Adm Mt Ft v vs Vs cf Cf viz e\\.g E\\.g i\\.e I\\.e approx ca esp incl",
);
const BEFORE_NUMBERS = oneOf(
  "jan feb mar apr jun jul aug sept? oct nov dec nos? nr figs? eqs? vols? pp? ch chap sec art ed op c b d r tel ext est",
  "i",
);
const SOMETIMES_LAST = oneOf(
  "St Ave Blvd Rd Jr Sr Inc Corp Co Ltd Bros Dept Univ Assn Calif Mass Fla Esq etc al ibid eds? oz lbs? ft sq hrs? mins? Mon Tues? Thurs? Fri",
);
const USUAL_FIRST = oneOf(
  "The A An This That These Those There Here It Its He His She Her They Their We Our I My You Your But And Or So Yet However Then Now Thus If When While Although Because After Before As At In On For From With By What Who Why How Where Some Many Most All No Not Nobody Everyone Please Do Did Is Are Was",
);
const patterns = lazy(() => ({
  end: /[.?!…]+["'”’»)\]]*(?: ?\[[\d,–-]{1,12}\])*(?=\s)|[。！？]+[」』”）]*(?=[^。！？」』”）])|(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]|\u2029/gu,
  lastWord: /[\p{L}\p{N}.]*$/u,
  initials: /^(?:\p{Lu}|(?:\p{L}{1,2}\.)+\p{L})$/u,
  nextWord: /^\s*["'“‘«([]*([\p{L}\p{N}]+|\S?)(\.?)/u,
  saying:
    /^\s*(?:\S+\s+){1,3}?(?:said|says|asked|asks|replied|cried|shouted|whispered|exclaimed|yelled|wondered)\b(?:[.,;]|\s+\p{Ll}+[.,;])/u,
}));

/** Whether the `mark` ends the sentence that `before` begins; undefined if that depends on more text than `after` has. */
function isEnd(before: string, mark: string, after: string, isComplete: boolean): boolean | undefined {
  const { lastWord, initials, nextWord, saying } = patterns();
  if (!/^[.?!…]/.test(mark)) return true;
  const word = (lastWord.exec(before.slice(-24)) as RegExpExecArray)[0];
  const isStop = /^\.(?!\.)/.test(mark);
  if (mark === "." && (NEVER_LAST.test(word) || /^(?:\d{1,2}\.)*\d{1,2}$|^[a-z]$/.test(before))) return false;
  const isShortened = isStop && (SOMETIMES_LAST.test(word) || initials.test(word));
  const mayBeNumbered = mark === "." && BEFORE_NUMBERS.test(word);
  const isPlain = /^(?:\.|[?!]+)$/.test(mark) && !isShortened && !mayBeNumbered;
  // Someone who types a line gets its answer at once.
  if (isPlain && /^[^\S\r\n]*[\r\n]/.test(after)) return true;
  if (!isComplete) return undefined;
  const [, next, stop] = nextWord.exec(after) as RegExpExecArray;
  if (/^[,;:.?!)]/.test(next) || (mayBeNumbered && /^\d/.test(next))) return false;
  if (isShortened) return USUAL_FIRST.test(next) && !(stop && next.length === 1);
  if (/^\p{Ll}/u.test(next)) return isPlain && word.length > 3 && !/^\p{Lu}/u.test(word) && !/^\p{Lu}/u.test(before);
  return !(/[?!]["'”’»]/.test(mark) && saying.test(after));
}

/** Takes a text piece by piece. Where the pieces end changes nothing. */
export class SentenceFinder {
  private held = "";
  private offset = 0;
  private line = 1;

  /** The sentences that are now known to have ended. */
  push(piece: string, isLast: boolean): TextSentence[] {
    this.held += piece;
    const found: TextSentence[] = [];
    for (;;) {
      const first = this.held.search(/\S/);
      // A CR may be the first half of a line end.
      this.take(first < 0 ? this.held.length - Number(this.held.endsWith("\r")) : first);
      const end = first < 0 ? undefined : this.nextEnd(isLast);
      if (end === undefined) return found;
      const { offset, line } = this;
      const text = this.take(end ?? pauseIn(this.held.slice(0, LONGEST))).trimEnd();
      found.push({ text, offset, line, ...(end === null && { isCut: true }) });
    }
  }

  /** Of the sentence that the held text begins with: null if it is too long, and undefined if more text must decide. */
  private nextEnd(isLast: boolean): number | null | undefined {
    const { held } = this;
    for (const { 0: mark, index } of held.slice(0, LONGEST).matchAll(patterns().end)) {
      const end = index + mark.length;
      const [after, paragraphEnd] = held.slice(end, end + LOOK_AHEAD).split(/((?:\r\n|\r(?!\n)|\n)\s*?[\r\n])/);
      const isComplete = isLast || paragraphEnd !== undefined || after.length === LOOK_AHEAD;
      const ends = isEnd(held.slice(0, index), mark, after, isComplete);
      if (ends !== false) return ends && (/^\s/.test(mark) ? index : end);
    }
    if (held.length >= LONGEST) return null;
    return isLast ? held.length : undefined;
  }

  private take(length: number): string {
    const text = this.held.slice(0, length);
    this.held = this.held.slice(length);
    this.offset += length;
    this.line += text.split(LINE_BREAK).length - 1;
    return text;
  }
}

/** The sentences of a text in English, or in a language that is punctuated like it. An empty line ends a sentence too. */
export function splitSentences(text: string): TextSentence[] {
  if (typeof text !== "string") refuse("the text must be a string");
  return new SentenceFinder().push(text, true);
}
