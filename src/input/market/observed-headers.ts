/**
 * Which header is which observation. A header is read where the rule in `headers/candidates.ts` leaves one reading, and a
 * note shows it. Where it leaves several, or words that are not understood, the reader stops and names the choices.
 */

import { ROUNDED_SHARES } from "../../games/shared/analyses/observed-sales.js";
import { type Column, isNumeric } from "../../model/declarations/columns.js";
import {
  FIRM,
  MARGIN,
  OBSERVED_COST,
  OWN_ELASTICITY,
  QUANTITY_SOLD,
  REVENUE,
  REVENUE_SHARE,
  SHARE_SOLD,
} from "../../model/declarations/common-columns.js";
import { hasMeasure, PLAIN } from "../../model/declarations/likeness.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import { foldKey } from "../../model/names/folding.js";
import { greatest, sum } from "../../numeric/vectors.js";
import { formatNumber, PERCENT } from "../../words/numbers.js";
import { allOf } from "../../words/phrases.js";
import {
  type Candidate,
  candidatesFor,
  isClear,
  labelColumnsIn,
  objectionTo,
  resemblanceOf,
  roughNumbers,
} from "../headers/candidates.js";
import { bareNameIn, findSpelled, isDisplacedIn, type Mapping, type Positions } from "../headers/match-columns.js";
import { groupAlike, isCoarser, tellApart } from "../headers/row-groups.js";
import { headerKey, spellingsOf } from "../headers/spellings.js";
import type { FoundColumns } from "../rows/read-rows.js";
import type { Table } from "../table/table.js";
import { isUnmarkedMargin, mayBeInLargerUnit, profitIn, unitsAtOdds } from "./observed-units.js";
import { SETS_APART } from "./separate-markets.js";

/** Columns that stand for each other, the preferred first. */
const SALES = [QUANTITY_SOLD, SHARE_SOLD, REVENUE, REVENUE_SHARE].map(({ name }) => name);
const MARGINS = [MARGIN, OBSERVED_COST, OWN_ELASTICITY].map(({ name }) => name);

/** Shares that differ by less may be the same ones, rounded. */
const SAME_SHARE = 0.01;

/** Under a header in percent, a larger markup is no fraction that a workbook shows as one. */
const LARGEST_MARKUP = 3;

interface Reading extends Candidate {
  readonly column: Column;
  /** What the other columns show of it. It follows "since". */
  readonly grounds?: string;
}

/** What the model says beside its table. */
interface Said {
  readonly mapping: Mapping;
  /** Whether it maps or computes a column. */
  isGiven(this: void, name: string): boolean;
  /** Its assumptions fix demand, so that the table needs no margin. */
  readonly fixesDemand: boolean;
}

interface ObservedColumns extends FoundColumns {
  /** No firm, price or sales were read by a mere likeness. */
  readonly isSpelledOut: boolean;
}

/** Records a problem for each doubt. */
export function findObservedColumns(table: Table, columns: readonly Column[], said: Said): ObservedColumns {
  const { positions, isSpelledOut } = new ObservedHeaders(table, columns, said).found(said.fixesDemand);
  const isRead = (name: string): boolean => positions.has(name) || said.isGiven(name);
  const wanted = said.fixesDemand ? [SALES] : [SALES, MARGINS];
  const lacking = wanted.filter((names) => !names.some(isRead)).map(([first]) => first);
  return {
    positions,
    isSpelledOut,
    spared: [...SALES, ...MARGINS].filter((name) => !isRead(name) && !lacking.includes(name)),
  };
}

class ObservedHeaders {
  readonly #table: Table;
  readonly #columns: readonly Column[];
  readonly #open: readonly Column[];
  readonly #isGiven: (name: string) => boolean;
  readonly #positions: Positions;
  readonly #told: string[] = [];
  /** The columns that the fit follows, as against those that only check it. */
  readonly #fitted = new Set<string>();
  /** The table names its firms, prices and sales in the format's own words. It then gains nothing by a mere likeness. */
  #isSpelledOut = true;

  constructor(table: Table, columns: readonly Column[], { mapping, isGiven }: Said) {
    this.#table = table;
    this.#columns = columns;
    this.#isGiven = isGiven;
    this.#open = columns.filter(({ name }) => mapping[name] === undefined);
    const mapped = columns.filter((column) => !this.#open.includes(column));
    this.#positions = findSpelled(table, mapped, mapping);
  }

  found(isDemandFixed: boolean): Omit<ObservedColumns, "spared"> {
    this.#findFirm();
    this.#findOneOf(["price"]);
    this.#findOneOf(SALES);
    const isSpelledOut = this.#isSpelledOut;
    if (isDemandFixed) this.#findSpareMargins();
    else this.#findOneOf(MARGINS);
    const settled = [FIRM.name, "price", ...SALES, ...MARGINS];
    const others = this.#open.filter(({ name }) => !settled.includes(name));
    for (const [name, position] of findSpelled(this.#table, others, {})) this.#positions.set(name, position);
    if (!this.#isSpelledOut) {
      for (const column of others) this.#findOptional(column);
      this.#askOfParent();
      for (const name of ["price", ...SALES, ...(isDemandFixed ? [] : MARGINS)]) this.#askOfRivals(name);
    } else this.#askOfVolumeShare();
    if (this.#told.length > 0) this.#table.note("header-read", this.#told.join(" "));
    this.#noteBareShare();
    this.#warnOfShortShares();
    return { positions: this.#positions, isSpelledOut };
  }

  /** An owner's column comes before one that says only "name". */
  #findFirm(): void {
    const table = this.#table;
    const column = this.#open.find(({ name }) => name === FIRM.name);
    if (!column) return;
    const readings = this.#readingsOf([FIRM.name]);
    const spelled = readings.filter(({ rank, header }) => rank === 0 && objectionTo(header, column) === undefined);
    const spelledAs = (names: readonly string[]): Reading[] =>
      spelled.filter(({ header }) => names.map(foldKey).includes(headerKey(header.text)));
    const later = (column.laterSynonyms ?? []).map((synonym) => spelledAs([synonym]));
    const first = firstFilled(spelledAs([column.name]), spelledAs(spellingsOf(column)), ...later);
    const clear = firstFilled(first, readings.filter(isClear));
    const bareName = bareNameIn(table);
    // A code and a name for the same owners are no rivals.
    const [best] = clear.toSorted((a, b) => b.plausible - a.plausible);
    if (best && clear.every(({ position }) => groupAlike(table, position, best.position))) return this.#take(best);
    const doubtful = readings.filter(({ objection, isOfItsKind }) => objection === undefined && isOfItsKind);
    if (clear.length > 0 || doubtful.length > 0) return this.#ask(firstFilled(clear, doubtful));
    if (bareName === undefined) return this.#askOfLabels();
    this.#positions.set(FIRM.name, bareName);
    table.use(bareName, FIRM.name, false);
  }

  /** No header says "owner", so it may be any column of labels that differ. */
  #askOfLabels(): void {
    const table = this.#table;
    const labels = labelColumnsIn(table).map((position) => table.header(position));
    const lines = labels
      .filter(
        (header) => header.qualifiers.size === 0 && ![FIRM, SETS_APART].some((column) => resemblanceOf(header, column)),
      )
      .map(({ text }) => table.remedies.columns({ [FIRM.name]: text }));
    if (lines.length === 0) return;
    table.report({
      cause: "There is no column firm.",
      remedy: `Add it, or say which names the owner: ${lines.join(", or ")}.`,
    });
  }

  /** A column that puts several of the firms under one owner may be the one that sets their prices. */
  #askOfParent(): void {
    const taken = this.#positions.get(FIRM.name);
    if (taken === undefined) return;
    const parent = this.#readingsOf([FIRM.name]).find(
      (each) => isClear(each) && isCoarser(this.#table, each.position, taken),
    );
    if (parent) this.#ask([parent, { ...parent, position: taken, header: this.#table.header(taken) }]);
  }

  /**
   * That one header is understood does not make it the right one: "EQ volume" may be meant, and not "Units". So another of
   * the same kind is a question, unless the first has the column's own name, or the values show that it is right.
   */
  #askOfRivals(name: string): void {
    const table = this.#table;
    const position = this.#positions.get(name);
    if (position === undefined) return;
    const [taken] = this.#readingsOf([name], [position]);
    if (!taken || isOwnName(taken) || !this.#fitted.has(name) || this.#isBorneOut(name)) return;
    const values = roughNumbers(table, position).map(Number);
    const differs = (rival: Reading): boolean => {
      const others = roughNumbers(table, rival.position).map(Number);
      // Only the proportions of sales matter.
      const isSame = SALES.includes(name) ? areProportional(values, others) : values.join() === others.join();
      return others.length !== values.length || !isSame;
    };
    const rivals = this.#readingsOf([name]).filter(
      (each) => each.objection === undefined && each.isOfItsKind && each.filled >= taken.filled && differs(each),
    );
    if (rivals.length > 0) this.#ask([taken, ...rivals]);
  }

  /** A "Market share" that follows the revenues is shown to be of money, if shares of volume beside it differ. */
  #askOfVolumeShare(): void {
    const [position, revenue] = [SHARE_SOLD, REVENUE].map(({ name }) => this.#positions.get(name));
    if (position === undefined || revenue === undefined || !this.#fitted.has(SHARE_SOLD.name)) return;
    const follows = (at: number): boolean =>
      areProportional(roughNumbers(this.#table, position).map(Number), roughNumbers(this.#table, at).map(Number));
    const [taken] = this.#readingsOf([SHARE_SOLD.name], [position]);
    const ofVolume = this.#readingsOf([SHARE_SOLD.name]).filter(
      (each) => each.rank === 1 && each.objection === undefined && each.filled === 1 && !follows(each.position),
    );
    if (!isOwnName(taken) && follows(revenue) && ofVolume.length > 0) this.#ask([...ofVolume, taken]);
  }

  /** Prices times quantities that give the revenues confirm all three columns. */
  #isBorneOut(name: string): boolean {
    const names = ["price", QUANTITY_SOLD.name, REVENUE.name];
    if (!names.includes(name) || !names.every((each) => this.#positions.has(each))) return false;
    const [prices, quantities, revenues] = names.map((each) =>
      roughNumbers(this.#table, this.#positions.get(each) ?? 0).map(Number),
    );
    const implied = prices.map((price, row) => price * quantities[row]);
    return areProportional(implied, revenues);
  }

  /** Published market shares are as often of revenue, and nothing in the table says which these are. */
  #noteBareShare(): void {
    const position = this.#positions.get(SHARE_SOLD.name);
    if (position === undefined || this.#isGiven(SHARE_SOLD.name) || new Set(this.#prices()).size < 2) return;
    const { text, words, units } = this.#table.header(position);
    if (words.join(" ") !== "market share" || units.some(({ amount }) => amount?.measure !== "percent")) return;
    const line = this.#table.remedies.columns({ [REVENUE_SHARE.name]: text });
    this.#table.note(
      "header-read",
      `${quote(text)} is read as a share of the quantity sold. If it is of revenue, say ${line}.`,
    );
  }

  /** Quantities and revenues make the rows the whole market, which shares beside them may deny. */
  #warnOfShortShares(): void {
    const table = this.#table;
    const levels = [QUANTITY_SOLD.name, REVENUE.name].filter((name) => this.#positions.has(name));
    if (levels.length === 0 || this.#positions.has(SHARE_SOLD.name)) return;
    const among = [...table.unused(), this.#positions.get(REVENUE_SHARE.name) ?? []].flat();
    const share = this.#readingsOf([SHARE_SOLD.name, REVENUE_SHARE.name], among).find(isClear);
    const shares = share ? roughNumbers(table, share.position).map(Number) : [];
    const listed = sum(shares) / (shares.some((each) => each > 1) ? PERCENT : 1);
    if (!share || shares.length < table.rows.length || !(listed < 1 - ROUNDED_SHARES)) return;
    const line = table.remedies.columns({
      ...Object.fromEntries(levels.map((name) => [name, null])),
      [share.column.name]: share.header.text,
    });
    const said = `${quote(share.header.text)} adds up to only ${formatNumber(listed, "percent")}`;
    table.note(
      "doubtful-column",
      `${said}, but the fit follows ${levels[0]}, and so knows of no other firm. To follow the shares, say ${line}.`,
    );
  }

  /** Of columns that stand for each other. */
  #findOneOf(names: readonly string[]): void {
    const readings = this.#readingsOf(names);
    if (!names.some(this.#isGiven)) {
      // A column that is named outright is read though its cells be bad, so that each is reported where it is.
      const possible = firstFilled(
        readings.filter(({ objection }) => objection === undefined),
        readings.filter((each) => isSpelled(each) && objectionTo(each.header, each.column) === undefined),
      );
      const chosen = this.#choose(possible);
      if (chosen.length === 0) return this.#explainAbsence(names[0], readings);
      if (chosen.length === 1 && this.#offerGrossMargin(chosen[0])) return;
      if (chosen.length > 1 || !(isClear(chosen[0]) || isSpelled(chosen[0]))) return this.#ask(chosen);
      const doubt = this.#doubtOfValues(chosen[0]);
      if (doubt) return this.#ask(chosen, doubt);
      this.#take(this.#byValues(chosen[0], possible));
    }
    for (const name of names) this.#findBeside(name, names);
  }

  /** Margins that the fit can do without stop nothing. A column in doubt is left unread, with the line that would read it. */
  #findSpareMargins(): void {
    const table = this.#table;
    const possible = this.#readingsOf(MARGINS).filter(({ objection }) => objection === undefined);
    const chosen = MARGINS.some(this.#isGiven) ? [] : this.#choose(possible);
    const [first] = chosen;
    if (chosen.length === 1 && (isClear(first) || isSpelled(first)) && !this.#isTroubled(first)) this.#take(first);
    else
      for (const { column, header } of chosen) {
        const line = table.remedies.columns({ [column.name]: header.text });
        table.note(
          "doubtful-column",
          `${quote(header.text)} is not used, since its meaning or its values are in doubt. If it is the ${column.name}, say ${line}.`,
        );
      }
    for (const name of MARGINS) this.#findBeside(name, MARGINS);
  }

  /** Whether reading a column would raise a question or an error. */
  #isTroubled(reading: Reading): boolean {
    const { column, position } = reading;
    return (
      roughNumbers(this.#table, position).includes(undefined) ||
      (column.name === MARGIN.name && isUnmarkedMargin(this.#table, position)) ||
      this.#doubtOfValues(reading) !== undefined ||
      unitsAtOdds(this.#table, new Map([...this.#positions, [column.name, position]])) !== undefined
    );
  }

  /** The readings between which the user must choose. One, where there is no doubt. */
  #choose(possible: readonly Reading[]): Reading[] {
    const understood = possible.filter((reading) => isClear(reading) || isSpelled(reading));
    const meaningsOf = ({ position }: Reading): Reading[] => understood.filter((each) => each.position === position);
    const unambiguous = understood.filter((reading) => meaningsOf(reading).length === 1);
    const [first] = firstFilled(this.#isSpelledOut ? unambiguous.filter(isSpelled) : [], unambiguous);
    if (first) {
      const rivals = unambiguous.filter(({ column }) => column === first.column);
      const spelled = rivals.filter((each) => isSpelled(each) && each.header.years.length === 0);
      const named = spelled.filter(isOwnName);
      return firstFilled(named, this.#isSpelledOut ? spelled : [], rivals);
    }
    if (understood.length === 0) return [...possible];
    const isOneHeader = meaningsOf(understood[0]).length === understood.length;
    const prices = this.#prices();
    if (!isOneHeader || new Set(prices).size > 1) return understood;
    // At one price, shares of money and of quantity are the same. With no prices, only money can be meant.
    const lacksPrices = prices.length === 0 && this.#columns.some(({ name }) => name === "price");
    if (lacksPrices && this.#isGiven("price")) return understood;
    return [{ ...understood[lacksPrices ? understood.length - 1 : 0], grounds: "no two prices differ" }];
  }

  #prices(): (number | undefined)[] {
    const position = this.#positions.get("price");
    return position === undefined ? [] : roughNumbers(this.#table, position);
  }

  #doubtOfValues(reading: Reading): string | undefined {
    const { column, position, header } = reading;
    const values = roughNumbers(this.#table, position);
    const isOneForAll = values.length > 1 && values.length === this.#table.rows.length && new Set(values).size === 1;
    if (column.name === OWN_ELASTICITY.name && isOneForAll && !header.words.includes("own"))
      return "It is the same in every row, so it may be the whole market's.";
    if (column.name === QUANTITY_SOLD.name && isOneForAll && values[0] === 1 && !isSpelled(reading))
      return "It is 1 in every row, so it may count what a price is for, and not what was sold.";
    const isBareCost = column.name === OBSERVED_COST.name && header.words.join() === "cost";
    if (isBareCost && this.#positions.has(REVENUE.name) && !header.units.some(({ per }) => per.length > 0))
      return "Beside revenues it may be a total, and not the cost of one more unit.";
    if (column.name === OBSERVED_COST.name && mayBeInLargerUnit(this.#table, position, this.#positions.get("price")))
      return "It is under a hundredth of the price, so it may be in another unit. If so, convert it with a formula.";
    const years = [...this.#positions.values()].flatMap((at) => this.#table.header(at).years);
    const isOfAnotherYear = years.length > 0 && header.years.some((year) => !years.includes(year));
    return isOfAnotherYear && !this.#isSpelledOut ? `The other columns are of ${years[0]}.` : undefined;
  }

  /** A share that does not say of what is one of revenue if it is in proportion to the revenues beside it. */
  #byValues(reading: Reading, possible: readonly Reading[]): Reading {
    const revenue = possible.find(
      ({ column, position }) => column.name === REVENUE.name && position !== reading.position,
    );
    const column = this.#open.find(({ name }) => name === REVENUE_SHARE.name);
    if (reading.column.name !== SHARE_SOLD.name || !revenue || !column || new Set(this.#prices()).size < 2)
      return reading;
    const [shares, revenues] = [reading, revenue].map(({ position }) =>
      roughNumbers(this.#table, position).map(Number),
    );
    const prices = this.#prices();
    const quantities = revenues.map((each, row) => each / Number(prices[row]));
    const isOfRevenue = areProportional(shares, revenues) && !areProportional(shares, quantities);
    if (!isOfRevenue) return reading;
    const grounds = `it is in proportion to ${quote(revenue.header.text)}`;
    // A bare "Sales" may count units, and so settles nothing.
    const isMoney = !possible.some((other) => other !== revenue && other.position === revenue.position);
    if (isMoney) return { ...reading, column, grounds };
    const doubt = `It is in proportion to ${quote(revenue.header.text)}, which may be in units or in money.`;
    if (this.#isSpelledOut && isSpelled(reading)) {
      const line = this.#table.remedies.columns({ [column.name]: reading.header.text });
      const read = `${quote(reading.header.text)} is read as a share of the quantity sold.`;
      this.#table.note("doubtful-column", `${read} ${doubt} If in money, say ${line}.`);
    } else this.#ask([reading, { ...reading, column }], doubt);
    return reading;
  }

  /** A further column of the same evidence checks the first, and fills its blanks. */
  #findBeside(name: string, names: readonly string[]): void {
    const table = this.#table;
    const taken = names.flatMap((each) => this.#positions.get(each) ?? []);
    const clear = this.#readingsOf(names).filter(isClear);
    const [reading, rival] = clear.filter(({ column }) => column.name === name);
    if (!reading || rival || taken.length === 0 || this.#positions.has(name)) return;
    const { column, position } = reading;
    const isAmbiguous = clear.some((other) => other !== reading && other.position === position);
    const isDisplaced = isDisplacedIn(this.#positions, column, this.#columns);
    // More margins would change the answer of a table that is complete as it is.
    const addsMargins =
      names === MARGINS &&
      table.rows.some((row) => !table.isUnknown(row, position) && taken.every((at) => table.isUnknown(row, at)));
    if (!isAmbiguous && !isDisplaced && !this.#isTroubled(reading) && !(addsMargins && this.#isSpelledOut))
      this.#take(reading, { isFurther: true });
  }

  /** A row's name is taken only where it tells an owner's rows apart. */
  #findOptional(column: Column): void {
    if (this.#positions.has(column.name)) return;
    // A product's "horsepower" or "rating" is not its seller's capacity, so a number needs its column's first phrase.
    const clear = this.#readingsOf([column.name]).filter(
      (each) => isClear(each) && (!isNumeric(column) || each.rank <= 1),
    );
    const owner = this.#positions.get(FIRM.name);
    if (column.name !== "product") {
      if (clear.length === 1) this.#take(clear[0]);
      return;
    }
    const naming = clear.find(({ position }) => tellApart(this.#table, [owner ?? position, position]));
    if (naming) this.#take(naming);
  }

  /** In the order of `names`, and then the best first. */
  #readingsOf(names: readonly string[], among?: number[]): Reading[] {
    return names
      .flatMap((name) => this.#open.filter((column) => column.name === name))
      .flatMap((column) => candidatesFor(this.#table, column, among).map((candidate) => ({ ...candidate, column })));
  }

  #take(reading: Reading, { isFurther = false } = {}): void {
    const { column, position, header } = reading;
    // What settles a header that could be two things is what speaks against the other.
    const names = [SALES, MARGINS].find((group) => group.includes(column.name)) ?? [];
    const grounds =
      reading.grounds ?? this.#readingsOf(names, [position]).find(({ objection }) => objection)?.objection;
    this.#positions.set(column.name, position);
    this.#table.use(position, column.name, isNumeric(column));
    if (!isFurther) this.#fitted.add(column.name);
    if (isSpelled(reading) && reading.grounds === undefined) return;
    if (!isFurther) this.#isSpelledOut = false;
    this.#told.push(`${quote(header.text)} is read as ${column.name}${grounds ? `, since ${grounds}` : ""}.`);
  }

  #ask(choices: readonly Reading[], doubt?: string): void {
    const { remedies } = this.#table;
    const headers = [...new Set(choices.map(({ header }) => header.text))];
    const meanings = [...new Set(choices.map(({ column }) => column.name))].join(" or ");
    const lines = choices.map(({ column, header }) => remedies.columns({ [column.name]: header.text }));
    const [{ otherWords, position }] = choices;
    if (headers.length > 1) {
      const cause = `The columns ${quoteSome(headers)} could each be ${meanings}.`;
      return this.#table.report({ cause, remedy: `Say which: ${lines.join(", or ")}.` });
    }
    const unclear = otherWords.length > 0 ? `That depends on what is meant by ${quote(otherWords.join(" "))}.` : "";
    const why = doubt ?? (unclear || "The prices differ, so the answer depends on which.");
    const remedy = `${choices.length > 1 ? "Say which:" : "To read it so, say"} ${lines.join(", or ")}.`;
    this.#table.report({ cause: `This could be read as ${meanings}. ${why}`, remedy }, undefined, position);
  }

  /** Says why the headers that come near a column are not it. It offers no mapping, which would change their meaning. */
  #explainAbsence(name: string, readings: readonly Reading[]): void {
    const near = readings.filter(
      ({ position, filled }, k) => filled > 0 && readings.findIndex((each) => each.position === position) === k,
    );
    const isNeeded = name !== "price" || this.#columns.some((column) => column.name === name && column.required);
    const isOpen = this.#open.some((column) => column.name === name);
    if (name === "price" && isOpen && this.#offerUnitValues()) return;
    if (name === MARGIN.name && this.#offerMarkup(near)) return;
    if (name === MARGIN.name && isOpen && this.#offerProfit()) return;
    if (name === QUANTITY_SOLD.name && this.#offerYears()) return;
    if (near.length === 0 || !isNeeded) return;
    const reasons = near.map(
      ({ header, column, reason }) => `${quote(header.text)} is not ${column.name}, since ${reason}`,
    );
    const means = this.#columns.find((column) => column.name === name)?.meaning;
    this.#table.report({
      cause: `There is no column ${name}. ${allOf(reasons)}.`,
      remedy: `Add one, or compute it with a formula.${means ? ` ${means}` : ""}`,
    });
  }

  /** Sources mean four things by a markup. */
  #offerMarkup(near: readonly Reading[]): boolean {
    const table = this.#table;
    const markup = near.find(({ header }) => /mark.?up/.test(header.words.join(" ")));
    if (!markup) return false;
    const { header, position } = markup;
    const isInPoints =
      hasMeasure(header, "percent") && roughNumbers(table, position).some((each) => Number(each) > LARGEST_MARKUP);
    const whole = isInPoints ? PERCENT : 1;
    const choices = Object.entries({
      "(price − cost) / cost": `markup / (${whole} + markup)`,
      "(price − cost) / price": isInPoints ? `markup / ${whole}` : "markup",
      "price / cost": `1 - ${whole} / markup`,
      ...(this.#positions.has("price") && { "price − cost": "markup / price" }),
    }).map(
      ([meaning, formula]) =>
        `For ${meaning}, say ${table.remedies.columns({ markup: header.text, margin: { formula } })}.`,
    );
    table.report({
      cause: `There is no column margin. ${quote(header.text)} is not margin, since a markup may be any of several things.`,
      remedy: choices.join(" "),
    });
    return true;
  }

  /** A profit may be a percent of the price, as in scanner data, or money for each unit or for all. */
  #offerProfit(): boolean {
    const table = this.#table;
    const position = profitIn(table);
    if (position === undefined) return false;
    const header = table.header(position);
    const isRead = (name: string): boolean => this.#positions.has(name);
    const over = (...names: string[]): string => {
      const ratio = names.reduce((scale, name) => scale / this.#scaleOf(name), header.units[0]?.scale ?? 1);
      return `${ratio === 1 ? "" : `${ratio} * `}profit / ${names.join(" / ")}`;
    };
    const sales = [[REVENUE.name], ["price", QUANTITY_SOLD.name]].find((names) => names.every(isRead));
    const choices = Object.entries({
      ...(!hasMeasure(header, "money") && { "a percent of the price": `profit / ${PERCENT}` }),
      ...(isRead("price") && { "money on each unit": over("price") }),
      ...(sales && { "money on all that was sold": over(...sales) }),
    }).map(
      ([meaning, formula]) =>
        `For ${meaning}, say ${table.remedies.columns({ profit: header.text, margin: { formula } })}.`,
    );
    if (choices.length === 0) return false;
    table.report({
      cause: `There is no column margin. ${quote(header.text)} implies one, if no fixed cost was taken off it.`,
      remedy: choices.join(" "),
    });
    return true;
  }

  /** A header that is only a year does not say what was counted in it. */
  #offerYears(): boolean {
    const table = this.#table;
    const years = table
      .unused()
      .map((position) => table.header(position))
      .filter(({ words, years }) => words.length === 0 && years.length === 1)
      .sort((a, b) => a.years[0] - b.years[0])
      .map(({ text }) => text);
    const latest = years.at(-1);
    if (latest === undefined) return false;
    const lines = SALES.map((name) => table.remedies.columns({ [name]: latest }));
    table.report({
      cause: `There is no column quantity, and a year alone (${quoteSome(years)}) does not say what its column holds.`,
      remedy: `If it holds sales, say which year and of what kind: ${lines.join(", or ")}.`,
    });
    return true;
  }

  /** Accounts give the cost of all that was sold. That is no cost of one unit, but beside revenues it implies a margin. */
  #offerGrossMargin({ column, header, position }: Reading): boolean {
    const table = this.#table;
    const revenue = this.#positions.get(REVENUE.name);
    const [unit = PLAIN] = header.units;
    const isOfAllSold = header.words.includes("cogs") || header.words.includes("variable");
    if (column.name !== OBSERVED_COST.name || revenue === undefined || !isOfAllSold || unit.per.length > 0)
      return false;
    const dearest = greatest(this.#prices().map(Number));
    if (!roughNumbers(table, position).some((cost) => Number(cost) * unit.scale > dearest * this.#scaleOf("price")))
      return false;
    const ratio = unit.scale / this.#scaleOf(REVENUE.name);
    const line = table.remedies.columns({
      total_cost: header.text,
      margin: { formula: `1 - ${ratio === 1 ? "" : `${ratio} * `}total_cost / revenue` },
    });
    const cause = "This is above the prices, so it is a total, and not the cost of one more unit.";
    table.report({ cause, remedy: `If all of it varies with sales, say ${line}.` }, undefined, position);
    return true;
  }

  #scaleOf(name: string): number {
    const position = this.#positions.get(name);
    return position === undefined ? 1 : (this.#table.header(position).units[0]?.scale ?? 1);
  }

  /** A table with revenues and quantities implies its prices, if the two are on one scale. */
  #offerUnitValues(): boolean {
    const clear = this.#readingsOf([REVENUE.name, QUANTITY_SOLD.name]).filter(isClear);
    const [revenue, quantity] = [REVENUE, QUANTITY_SOLD].map(({ name }) =>
      clear.find(({ column }) => column.name === name),
    );
    if (!revenue || !quantity || revenue.position === quantity.position) return false;
    const ratio = (revenue.header.units[0]?.scale ?? 1) / (quantity.header.units[0]?.scale ?? 1);
    const line = this.#table.remedies.columns({
      quantity: quantity.header.text,
      revenue: revenue.header.text,
      price: { formula: `${ratio === 1 ? "" : `${ratio} * `}revenue / quantity` },
    });
    this.#table.report({ cause: "There is no column price.", remedy: `To take revenue over quantity, say ${line}.` });
    return true;
  }
}

function areProportional(first: readonly number[], second: readonly number[]): boolean {
  const firstTotal = sum(first);
  const secondTotal = sum(second);
  return first.every((each, row) => Math.abs(each / firstTotal - second[row] / secondTotal) < SAME_SHARE);
}

/** The column's name or a synonym, with any remark in brackets. */
function isSpelled({ rank }: Reading): boolean {
  return rank === 0;
}

function isOwnName({ header, column }: Reading): boolean {
  return headerKey(header.text) === foldKey(column.name);
}

function firstFilled(...lists: readonly (readonly Reading[])[]): Reading[] {
  return [...(lists.find((list) => list.length > 0) ?? [])];
}
