/** How much fuel a plant burns for what it produces: by its efficiency or its heat rate, in whatever unit. */
import { type Contender, isSound, knownNumbers, type Survey, Unsettled } from "../../../../model/declarations/draft.js";
import { type Amount, BTU_PER_MWH, dimensionOf, GJ_PER_MWH, sizeOf } from "../../../../model/declarations/likeness.js";
import { quote } from "../../../../model/errors/problems.js";
import { counted } from "../../../../words/phrases.js";
import { knownUnitOf, nameOf, requireFinite, times, typical, wholeOf } from "./figures.js";
import { EFFICIENCY, HEAT_RATE } from "./sought.js";

const MILLION = 1_000_000;

export const MWH: Amount = { measure: "energy", size: 1, name: "mwh" };
const MMBTU: Amount = { measure: "energy", size: MILLION / BTU_PER_MWH, name: "mmbtu" };
const GJ: Amount = { measure: "energy", size: 1 / GJ_PER_MWH, name: "gj" };

/** MWh of fuel for each of output. No plant needs less than 1, and a typical one never as much as 10. */
const POSSIBLE_USE = { least: 0.99, most: 10 };

/** A heat rate with no unit is per MWh or, if it is this much larger, in thousandths of the unit per kWh. */
const PER_KWH = 1000;

/** How much fuel a plant burns. */
export interface Burn {
  readonly name: string;
  readonly column: Contender;
  /** Ends a formula that opens with a price, in which `factor` is what that must be multiplied by to be per MWh of fuel. */
  ending(factor: number): string;
  /** In MWh of fuel for each of output. */
  use(value: number): number;
  /** What a price with no unit is per. */
  readonly pricedPer: Amount;
  readonly why: string;
}

export function hasBurn(survey: Survey): boolean {
  return [EFFICIENCY, HEAT_RATE].some((sought) => survey.contenders(sought).some(isSound));
}

/** Of an efficiency and a heat rate the fuller, and otherwise the one that suits the unit of the price. */
export function chooseBurn(survey: Survey, pricedPer: Amount | undefined): Burn | undefined {
  const [byEfficiency, byHeatRate] = [EFFICIENCY, HEAT_RATE].map((sought) =>
    Math.max(0, ...survey.contenders(sought).flatMap((each) => (isSound(each) ? each.plausible : []))),
  );
  const suitsHeatRate = pricedPer !== undefined && !pricedPer.name.endsWith("wh");
  if (byHeatRate > byEfficiency || (byHeatRate === byEfficiency && suitsHeatRate)) {
    const column = survey.choose(HEAT_RATE);
    return column && burnByHeatRate(column, pricedPer);
  }
  const column = survey.choose(EFFICIENCY);
  if (!column) return undefined;
  const whole = wholeOf(column);
  return {
    name: EFFICIENCY.name,
    column,
    ending: (factor) => `${times(factor)} / ${whole === 1 ? "efficiency" : `(efficiency / ${whole})`}`,
    use: (value) => whole / value,
    pricedPer: MWH,
    why: `${quote(column.header)} as ${whole === 1 ? "a fraction" : "percent"}`,
  };
}

function burnByHeatRate(column: Contender, pricedPer: Amount | undefined): Burn {
  requireFinite(column);
  const { heat, size, words } = unitOfHeatRate(column, pricedPer);
  const usual = typical(column);
  const strays = knownNumbers(column).filter((value) => value > 0 && Math.abs(Math.log10(value / usual)) > 2).length;
  if (strays > 0)
    throw new Unsettled(
      `${counted(strays, "row has", "rows have")} ${column.header} in another unit than the rest, it seems. Leave such rows out with "where", and give a "formula".`,
    );
  return {
    name: HEAT_RATE.name,
    column,
    ending: (factor) => ` * heat_rate${times(factor * size)}`,
    use: (value) => value * size,
    pricedPer: heat,
    why: `${quote(column.header)} in ${words}`,
  };
}

/** `size` takes it to MWh for each MWh. Where the header has no unit, only one of those that suit the price may be possible. */
function unitOfHeatRate(
  column: Contender,
  pricedPer: Amount | undefined,
): { heat: Amount; size: number; words: string } {
  const header = quote(column.header);
  const usual = typical(column);
  const isPossible = ({ size }: { size: number }): boolean =>
    usual * size >= POSSIBLE_USE.least && usual * size <= POSSIBLE_USE.most;
  const unit = knownUnitOf(column);
  if (unit?.amount && dimensionOf(unit) === "energy/energy") {
    const { name } = unit.amount;
    const stated = {
      heat: name.endsWith("btu") ? MMBTU : name.endsWith("j") ? GJ : MWH,
      size: sizeOf(unit),
      words: `${nameOf(unit.amount)} per ${nameOf(unit.per[0])}`,
    };
    if (isPossible(stated)) return stated;
    throw new Unsettled(
      `${header} is about ${usual}, which no plant has in ${stated.words}. Give a "formula" in its true unit.`,
    );
  }
  // "HR" alone is not a number of hours here.
  if (unit && dimensionOf(unit) !== "time")
    throw new Unsettled(`${header} is not energy for each unit of energy. Give a "formula".`);
  const ratio = { heat: MWH, size: 1, words: "MWh per MWh" };
  const byBtu = [
    { heat: MMBTU, size: MMBTU.size, words: "MMBtu per MWh" },
    { heat: MMBTU, size: MMBTU.size / PER_KWH, words: "Btu per kWh" },
  ];
  const byJoule = [
    { heat: GJ, size: GJ.size, words: "GJ per MWh" },
    { heat: GJ, size: GJ.size / PER_KWH, words: "kJ per kWh" },
  ];
  const name = pricedPer?.name ?? MMBTU.name;
  const suited = /btu|th/.test(name) ? byBtu : name.endsWith("j") ? byJoule : [...byBtu, ...byJoule];
  const possible = suited.filter(isPossible);
  if (possible.length === 0 && isPossible(ratio)) return ratio;
  if (possible.length === 1) return possible[0];
  const choices = possible.map(({ words }) => words).join(" or ") || "no unit that is known";
  throw new Unsettled(`${header} has no unit, and its figures could be in ${choices}. Give a "formula".`);
}
