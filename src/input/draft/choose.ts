/** Chooses between rival columns, on grounds that can be told. Their order in the table is no ground. */
import { isNumeric } from "../../model/declarations/columns.js";
import { type Contender, isSound, type Sought, saysAny, Unsettled } from "../../model/declarations/draft.js";
import { firstFew, quote, quoteSome } from "../../model/errors/problems.js";
import { foldKey } from "../../model/names/folding.js";
import { greatest } from "../../numeric/vectors.js";
import { allSpellingsOf, headerKey } from "../headers/spellings.js";

/** A column loses to a rival that has plausible values in this much more of the rows. */
const MUCH_FULLER = 0.1;

const MOST_NAMED = 6;

/** What speaks against a contender. The lowest score wins. */
type Ground = (contender: Contender, rivals: readonly Contender[], sought: Sought) => number;

const flaw = (isFlawed: boolean): number => (isFlawed ? 1 : 0);

const GROUNDS: readonly Ground[] = [
  ({ plausible }, rivals) => flaw(plausible <= fullest(rivals) / 2),
  ({ otherWords }) => flaw(otherWords.length > 0),
  // An owner that is named for most rows is still a better firm than an operator that is named for all.
  ({ plausible }, rivals, sought) => flaw(isNumeric(sought) && plausible < fullest(rivals) - MUCH_FULLER),
  (contender, _, sought) => preferenceFor(contender, sought),
  ({ says }, _, { name }) => flaw(says.words.join("_") !== name),
  ({ rank }) => rank,
  ({ header }, _, sought) => allSpellingsOf(sought).map(foldKey).indexOf(headerKey(header)),
  ({ says }) => -Math.max(0, ...says.years.filter((year) => year <= new Date().getFullYear())),
];

/** `why` is empty where the header is the column's own name and has no rival. */
export function chooseAmong(
  contenders: readonly Contender[],
  sought: Sought,
): { best: Contender; why: string } | undefined {
  const sound = contenders.filter(isSound);
  if (sound.length === 0) return undefined;
  const tied = GROUNDS.reduce((rivals, ground) => {
    const scores = rivals.map((each) => ground(each, rivals, sought));
    return rivals.filter((_, k) => scores[k] === Math.min(...scores));
  }, sound);
  const [best] = tied;
  const differs = ({ numbers }: Contender): boolean => numbers.some((value, row) => value !== best.numbers[row]);
  // That a net figure has a word which is not known is no ground for taking the gross one.
  const isPassedOver = (rival: Contender): boolean =>
    preferenceFor(best, sought) > 0 && preferenceFor(rival, sought) < 0 && rival.plausible >= best.plausible;
  const open = [...tied, ...sound.filter(isPassedOver)];
  // An ingredient's name is the draft's own, and would tell the analyst nothing.
  const role = sought.isIngredient ? "the same part of it" : sought.name;
  const remedy = sought.isIngredient ? 'Give a "formula" with the one that is meant.' : "Name one.";
  if (isNumeric(sought) && open.some(differs)) {
    const choices = quoteSome(open.map(({ header }) => header));
    throw new Unsettled(`${choices} could each be ${role}, and their figures differ. ${remedy}`);
  }
  const others = sound.filter((each) => each !== best).map(({ header }) => header);
  const refused = contenders.filter((each) => !isSound(each) && (each.rank === 0 || isNumeric(sought)));
  const reasons = [
    (best.rank > 0 || others.length + refused.length > 0) && `${quote(best.header)} looks like it.`,
    others.length > 0 && `It could also be ${quoteSome(others, MOST_NAMED)}.`,
    refused.length > 0 && `It is not ${objectionsTo(refused)}.`,
  ];
  return { best, why: reasons.filter(Boolean).join(" ") };
}

/** Below 0 where the header's words speak for it, and above 0 where they speak against it. */
function preferenceFor(contender: Contender, { prefers = [] }: Sought): number {
  const place = prefers.findIndex((words) => saysAny(contender, words));
  return place < 0 ? 0 : place - prefers.indexOf("");
}

function objectionsTo(refused: readonly Contender[]): string {
  return firstFew(refused, MOST_NAMED / 2, ({ header, objection }) => `${quote(header)} (${objection})`);
}

function fullest(rivals: readonly Contender[]): number {
  return greatest(rivals.map(({ plausible }) => plausible));
}
