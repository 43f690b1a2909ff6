/** What a plant can produce: its rating, less what is not its own or not available. */

import {
  blanksIn,
  type Contender,
  type Draft,
  hasBlanks,
  isSound,
  knownNumbers,
  type Sought,
  type Survey,
  type SurveyedColumn,
  saysAny,
  Unsettled,
} from "../../../../model/declarations/draft.js";
import { dimensionOf, hasMeasure, sizeOf } from "../../../../model/declarations/likeness.js";
import { quote } from "../../../../model/errors/problems.js";
import { sum } from "../../../../numeric/vectors.js";
import { PERCENT } from "../../../../words/numbers.js";
import { isAbout, times, unitOf, wholeOf } from "./figures.js";
import {
  AVAILABLE_PART,
  OUTAGE_RATE,
  OWN_USE,
  OWNED_SHARE,
  RATING,
  SOME_FACTOR,
  UNIT_COUNT,
  WITHHELD,
} from "./sought.js";

const NAME = RATING.name;
const OF_A_STATION = "station site plant facility total";

/** The last of the phrases, which any figure in MW fits. */
const VAGUEST = RATING.looksLike?.phrases.length;

/** `undefined` if the list has none. */
export function chooseRating(survey: Survey, draft: Draft): Contender | undefined {
  const all = survey.contenders(RATING);
  const sound = all.filter(isSound);
  const contenders = all.map((each) => ({ ...each, objection: each.objection ?? objectionTo(each, sound, survey) }));
  const rating = survey.choose(RATING, contenders);
  if (rating?.isGiven) return rating;
  if (!rating) {
    const refused = contenders.find(({ rank, texts }) => rank <= 1 && texts.some((text) => text !== null));
    if (refused)
      throw new Unsettled(
        `${quote(refused.header)} is not taken for it, since ${refused.objection}. Name a column, or give null for no limit.`,
      );
    if (!(NAME in draft.columns)) draft.gaps.push("No column looks like capacity, so it is unlimited on every row.");
    return undefined;
  }
  const header = quote(rating.header);
  if (rating.rank === VAGUEST && rating.otherWords.length > 0)
    throw new Unsettled(
      `Only ${header} may be it, and that says ${quote(rating.otherWords[0])}. Name it if it is, or give null for no limit.`,
    );
  if (dimensionIn(rating) === "energy")
    throw new Unsettled(
      `${header} is an amount of energy, such as a store holds, and not a rate of output. Name it if it is the most for one period, or divide it by the hours in a "formula".`,
    );
  return rating;
}

function dimensionIn(column: SurveyedColumn): string {
  const unit = unitOf(column);
  return unit ? dimensionOf(unit) : "";
}

/** What speaks against a rating only beside its rivals. */
function objectionTo(column: Contender, sound: readonly Contender[], survey: Survey): string | undefined {
  const rivals = sound.filter((each) => each !== column);
  const isThermal = (each: Contender): boolean => unitOf(each)?.amount?.form === "thermal" || saysAny(each, "thermal");
  if (isThermal(column) && !rivals.every(isThermal)) return "it is of heat";
  const isEnergy = (each: Contender): boolean => unitOf(each)?.amount?.measure === "energy";
  if (isEnergy(column) && !rivals.every(isEnergy)) return "it is energy, and not a rate of output";
  // Units of one size share a rating without being a station, and any figure in MW may add up to it by chance.
  const stations = survey.columns.filter(({ header }) => sound.every((each) => each.header !== header));
  const ratings = rivals.filter((rival) => rival.rank !== VAGUEST || rival.otherWords.length === 0);
  for (const station of stations) {
    const groups = groupsSharing(station, column);
    const parts = ratings.find((rival) => groups.length > 0 && groups.every((rows) => isTotalOf(column, rival, rows)));
    if (parts) return `it repeats the sum of ${quote(parts.header)} for each ${quote(station.header)}`;
  }
  return undefined;
}

/** The sets of several rows that agree in `key`, provided that each has one value of `column` too. */
function groupsSharing(key: SurveyedColumn, column: SurveyedColumn): number[][] {
  const groups = new Map<string, number[]>();
  for (const [row, text] of key.texts.entries()) {
    if (text === null) continue;
    const rows = groups.get(text) ?? [];
    if (rows.length > 0 && column.numbers[rows[0]] !== column.numbers[row]) return [];
    rows.push(row);
    groups.set(text, rows);
  }
  return [...groups.values()].filter((rows) => rows.length > 1);
}

/** A station's total may also count units that the list leaves out, so it need only hold those that are there. */
function isTotalOf(total: SurveyedColumn, parts: SurveyedColumn, rows: readonly number[]): boolean {
  const whole = total.numbers[rows[0]] ?? 0;
  const added = sum(rows.map((row) => parts.numbers[row] ?? 0));
  const isAlike = dimensionIn(total) === dimensionIn(parts) && inMegawatts(total) === inMegawatts(parts);
  const varies = new Set(rows.map((row) => parts.numbers[row])).size > 1;
  return (
    added > 0 &&
    Number.isFinite(whole) &&
    (isAbout(whole, added) || (isAlike && whole > added && (varies || saysAny(total, OF_A_STATION))))
  );
}

/** The size of a column's unit, or 1 if it is no power. */
export function inMegawatts(column: SurveyedColumn): number {
  const unit = unitOf(column);
  return unit?.amount?.measure === "power" ? sizeOf(unit) : 1;
}

/** Writes the entry for capacity. `factor` takes the rating to the unit that the costs are in. */
export function draftCapacity(rating: Contender, factor: number, survey: Survey, draft: Draft): void {
  const unit = unitOf(rating);
  if (factor !== 1)
    draft.explain(NAME, `${quote(rating.header)} is converted to MW, since costs are per MWh. Give demand in MW.`);
  else if (unit && sizeOf(unit) !== 1)
    draft.explain(NAME, `Quantities stay in the unit of ${quote(rating.header)}. Give demand in the same.`);
  refuseWithheld(rating, survey);
  const endings = [
    times(factor),
    timesUnits(rating, survey, draft),
    timesShare(rating, survey, draft),
    timesAvailability(rating, survey, draft),
  ].join("");
  offerLosses(rating, `rating${endings}`, survey, draft);
  const factors = isAvailable(rating) ? [] : survey.contenders(SOME_FACTOR).filter(isSound);
  for (const { header } of factors)
    draft.gaps.push(`${quote(header)} is not applied. If it limits output, put it in a "formula" for capacity.`);
  // One plant of unlimited capacity would set the price for the whole market.
  const blank = hasBlanks(rating) ? { blank: 0 } : undefined;
  if (blank) draft.gaps.push(`${blanksIn(rating)}, which is taken as 0.`);
  if (endings === "") draft.columns[NAME] = blank ? { header: rating.header, ...blank } : rating.header;
  else Object.assign(draft.columns, { [NAME]: { formula: `rating${endings}`, ...blank }, rating: rating.header });
}

/** A figure that scales capacity is taken only from a header that says nothing else. */
function plainly(sought: Sought, survey: Survey): Contender[] {
  return survey.contenders(sought).filter((each) => isSound(each) && each.otherWords.length === 0);
}

/** A rating "per train" goes with the column that counts trains, whatever a train is. */
function countsOfDivisor(rating: Contender, survey: Survey): SurveyedColumn[] {
  const divisor = unitOf(rating)?.per.find(({ measure }) => measure === "count");
  if (!divisor) return [];
  const isCount = ({ numbers }: SurveyedColumn): boolean =>
    numbers.some(Boolean) && numbers.every((value) => Number.isInteger(value ?? 0));
  return survey.unused().filter((each) => saysAny(each, divisor.name) && !saysAny(each, "id") && isCount(each));
}

/** Some lists give the size of one unit, and how many there are. Others count the units within a total. */
function timesUnits(rating: Contender, survey: Survey, draft: Draft): string {
  // A column headed "Unit" numbers them.
  const counts = [...countsOfDivisor(rating, survey), ...plainly(UNIT_COUNT, survey)];
  const count = counts.find(({ header }) => !/^\W*unit([ _](no|num|number|#))?\W*$/i.test(header));
  if (!count || count.numbers.every((value) => value === 1 || value === null)) return "";
  const isOfOne = saysAny(rating, "unit size") || dimensionIn(rating).includes("/count") || saysAny(count, "nunit");
  // The total of no units would be nothing.
  const ratesAbsentUnits = count.numbers.some((units, row) => units === 0 && (rating.numbers[row] ?? 0) > 0);
  if (!isOfOne && !ratesAbsentUnits) {
    if (!rating.isGiven && !saysAny(rating, `${OF_A_STATION} installed`))
      throw new Unsettled(
        `${quote(rating.header)} may be the whole row's, or that of each of its ${quote(count.header)}. Name it if it is the whole, or multiply them in a "formula".`,
      );
    draft.explain(NAME, `It is taken as the whole row's, and not multiplied by ${quote(count.header)}.`);
    return "";
  }
  survey.take(count);
  draft.columns[UNIT_COUNT.name] = { header: count.header, blank: 1 };
  draft.explain(NAME, `It is taken as one unit's, and multiplied by ${quote(count.header)}.`);
  return ` * ${UNIT_COUNT.name}`;
}

/** A station may have a row for each owner or each unit, with the whole of its rating on every one. */
function timesShare(rating: Contender, survey: Survey, draft: Draft): string {
  const share = plainly(OWNED_SHARE, survey).at(0);
  if (saysAny(rating, "owned equity")) return "";
  const stations = survey.columns.filter(
    (each) => saysAny(each, "station site plant facility name refinery mine") && !saysAny(each, "type owner company"),
  );
  const repeats = stations.map((station) => groupsSharing(station, rating)).filter((groups) => groups.length > 0);
  if (share) {
    const whole = wholeOf(share, { mayBeSmall: share.numbers.some((value) => value !== null && value > 1) });
    const isShared = (rows: number[]): boolean => isAbout(sum(rows.map((row) => share.numbers[row] ?? whole)), whole);
    if (repeats.some((groups) => groups.some(isShared))) {
      survey.take(share);
      draft.columns[OWNED_SHARE.name] = { header: share.header, blank: whole };
      draft.explain(NAME, `It is repeated for each owner, so each has its ${quote(share.header)} of it.`);
      return ` * ${OWNED_SHARE.name}${times(1 / whole)}`;
    }
    draft.explain(NAME, `It is not multiplied by ${quote(share.header)}: each row's owner is taken to run all of it.`);
  }
  if (repeats.length === 0 || saysAny(rating, "unit generator")) return "";
  const repeated = `${quote(rating.header)} is the same on all the rows of a station`;
  if (saysAny(rating, OF_A_STATION) && !rating.isGiven)
    throw new Unsettled(`${repeated}, and seems to be its total. Keep one row of each with "where", and name it.`);
  draft.explain(NAME, `${repeated}. It is taken as each unit's own, and not as their total.`);
  return "";
}

function isAvailable(rating: Contender): boolean {
  return saysAny(rating, "available availability derated dependable");
}

function timesAvailability(rating: Contender, survey: Survey, draft: Draft): string {
  if (isAvailable(rating)) return "";
  const { name } = AVAILABLE_PART;
  const column = survey.choose(AVAILABLE_PART, plainly(AVAILABLE_PART, survey));
  if (!column) {
    const factors = survey.contenders(SOME_FACTOR).filter(isSound);
    const doubted = factors.find((each) => saysAny(each, "availability") && !hasMeasure(each.says, "time"));
    if (doubted && !rating.isGiven)
      throw new Unsettled(
        `${quote(doubted.header)} may be the part of ${quote(rating.header)} that can run. Multiply them in a "formula", or name ${quote(rating.header)} alone.`,
      );
    return "";
  }
  const whole = wholeOf(column);
  draft.columns[name] = { header: column.header, blank: whole };
  draft.explain(
    NAME,
    `It is multiplied by ${quote(column.header)}, read as ${whole === 1 ? "a fraction" : "percent"}.`,
  );
  return ` * ${name}${times(1 / whole)}`;
}

/** Capacity that is out may be out for the period of the model, or only on the day of the list. */
function refuseWithheld(rating: Contender, survey: Survey): void {
  if (rating.isGiven || isAvailable(rating)) return;
  const withheld = survey
    .contenders(WITHHELD)
    .find((each) => isSound(each) && dimensionIn(each) === (dimensionIn(rating) || "power"));
  if (withheld)
    throw new Unsettled(
      `${quote(withheld.header)} may be a part of ${quote(rating.header)} that is not on offer. Subtract it in a "formula", or name ${quote(rating.header)} alone.`,
    );
}

/**
 * An outage rate is a chance, and not the capacity on offer, and a rating may be net of a plant's own use already. So neither
 * is applied unasked. `formula` is capacity's without them.
 */
function offerLosses(rating: Contender, formula: string, survey: Survey, draft: Draft): void {
  if (isAvailable(rating)) return;
  for (const sought of saysAny(rating, "net") ? [OUTAGE_RATE] : [OUTAGE_RATE, OWN_USE]) {
    for (const column of survey.contenders(sought).filter(isSound)) {
      // A cell that has its own percent sign is read as a fraction.
      const hasSigns = column.texts.some((text) => text?.includes("%"));
      const isPercent =
        knownNumbers(column).some((value) => value > 1) || (hasMeasure(column.says, "percent") && !hasSigns);
      const entries = {
        rating: rating.header,
        [sought.name]: { header: column.header, blank: 0 },
        [NAME]: { formula: `${formula} * (1 - ${sought.name}${isPercent ? times(1 / PERCENT) : ""})` },
      };
      survey.take(column);
      draft.gaps.push(
        `${quote(column.header)} is not taken off capacity. To do so, put in "columns": ${JSON.stringify(entries)}`,
      );
    }
  }
}
