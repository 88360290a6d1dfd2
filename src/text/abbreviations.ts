// The English words after which a full stop need not end a sentence. Each test takes a word without that stop.

import { lazy } from "../support/collections";

const oneOf = (words: string): ((word: string) => boolean) => {
  const known = new Set(words.split(" "));
  return (word) => known.has(word);
};

const TITLES =
  "Mr Mrs Ms Mx Messrs Mme Mlle Dr Drs Prof Rev Fr Hon Pres Gov Sen Rep Gen Col Maj Capt Lt Sgt Cpl Adm Mt Ft";
const LEADERS = "v vs Vs cf Cf viz e.g E.g i.e I.e approx ca esp incl";
const ENDINGS =
  "St Ave Blvd Rd Jr Sr Inc Corp Co Ltd Bros Dept Univ Assn Calif Mass Fla Esq etc al ibid ed eds oz lb lbs ft sq hr hrs min mins Mon Tue Tues Thur Thurs Fri";
const NUMBERED =
  "jan feb mar apr jun jul aug sep sept oct nov dec no nos nr fig figs tab tabs tbl eq eqs eqn vol vols p pp ch chap sec sect art ed op c b d r tel ext est ref refs suppl para pt ver thm def ex exp app fn col rm apt";

export const isNeverLast: (word: string) => boolean = oneOf(`${TITLES} ${LEADERS} mr mrs ms dr prof`);
export const isSometimesLast: (word: string) => boolean = oneOf(`${ENDINGS} st jr sr inc corp ltd dept`);
const isNumbered = oneOf(NUMBERED);

/** It is an abbreviation only before a number, as in `Fig. 3`. */
export function precedesNumbers(word: string): boolean {
  return isNumbered(word.toLowerCase());
}

const INITIALS = lazy(() => /^(?:\p{Lu}|(?:\p{L}{1,2}\.)+\p{L})$/u);

/** `J`, `U.S` or `Ph.D`. */
export function areInitials(word: string): boolean {
  return INITIALS().test(word);
}
