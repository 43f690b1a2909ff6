/** The sliders that a market gets, and their ranges. */

import type { Market } from "../games/kinds.js";
import { kindOf, rowNames } from "../games/kinds.js";
import type { Parameter } from "../games/roles/presentation.js";
import { originOf } from "../games/shared/analyses/observed-model.js";
import { valueOfFirm } from "../model/declarations/columns.js";
import { CAPACITY } from "../model/declarations/common-columns.js";
import type { RowBase } from "../model/market.js";
import { columnValue, constraintName, groupedBy, ownersOf, weightsOf } from "../model/rows.js";
import type { Equilibrium } from "../model/solution.js";
import { ON_A_STEP } from "../numeric/tolerances.js";
import { maxNorm } from "../numeric/vectors.js";
import { present } from "../report/document.js";
import { setsPrices } from "../report/shared/market-traits.js";
import { rounded } from "../words/numbers.js";
import { capitalised } from "../words/phrases.js";
import type { Slider, SliderSet, Sliders } from "./protocol.js";

/** A slider has about so many steps. */
const STEPS = 100;

/** Figures that have a range of their own. Any other runs from a fifth of itself to twice itself. */
const RANGES: Readonly<Record<string, readonly [number, number]>> = { nesting: [0, 0.95], outsideShare: [0.05, 0.95] };

const LABELS: Readonly<Record<string, string>> = {
  alpha: "Price coefficient",
  sigma: "Elasticity of substitution",
  size: "Market size",
  outsideShare: "Outside share",
  cap: "Price cap",
};

/** The range is widened to whole steps, of a round size. */
function slider(
  prefix: string,
  label: string,
  start: number,
  [low, high]: readonly [number, number],
  unit?: string,
): Slider {
  const fine = (high - low || 1) / STEPS;
  const power = 10 ** Math.floor(Math.log10(fine));
  const multiple = [5, 2].find((times) => times * power <= fine * (1 + ON_A_STEP)) ?? 1;
  const step = rounded(power * multiple, 1);
  const min = rounded(step * Math.floor(low / step + ON_A_STEP), 12);
  const max = rounded(step * Math.ceil((high || low + 1) / step - ON_A_STEP), 12);
  return { prefix, label, unit, start, min, max, step };
}

const factor = (target: string, label: string, range: readonly [number, number] = [0.5, 1.5]): Slider =>
  slider(`${target}*=`, label, 1, range, "×");

/** `used` is how much of it the starting point takes, which gives a scale where it is unlimited. */
function limit(target: string, label: string, value: number, used: number, unit?: string): Slider {
  const isLimited = value !== 0 && value < Infinity;
  const scale = isLimited ? value : used || 1;
  return slider(`${target}=`, label, value, [0, 2 * scale], unit);
}

/** `start` is the market's equilibrium, if that is known by now. */
export function slidersOf(market: Market, start: Equilibrium | undefined): Sliders {
  const parameters = kindOf(market).presentation.parameters?.(market) ?? [];
  const ofLinks = parameters.filter(({ link }) => link !== undefined);
  const ofDemand = originOf(market) ? [] : parameters.filter(({ link }) => link === undefined);
  const price = Math.abs(start?.price ?? 0) || 2 * maxNorm(market.firms.map((row) => row.marginal_cost ?? 0)) || 1;
  return {
    demand: [...demandSliders(market), ...ofDemand.map(({ target, label }) => factor(target, label))],
    policy: policySliders(market, price),
    firmsAndRows: firmAndRowSliders(market, start, price),
    links: linkSliders(market, ofLinks, start),
    firms: ownersOf(market.firms).map(({ name }) => name),
  };
}

/** A link has one limit, or one for each direction: forward, then back. The congested links come first. */
function linkSliders(market: Market, parameters: readonly Parameter[], start: Equilibrium | undefined): SliderSet[] {
  const names = kindOf(market).presentation.linkNames?.(market) ?? [];
  const sets = Array.from(groupedBy(parameters, ({ link }) => String(link)).values(), (own): SliderSet => {
    const link = own[0].link!;
    const { flow = 0, shadowPrice = null } = start?.links?.[link] ?? {};
    const used = Math.abs(flow) || (start?.totalOutput ?? 0) / names.length;
    const inUse = flow < 0 ? own[1] : own[0];
    const sliders = own.map((parameter) => {
      const isFull = own.length > 1 && parameter === inUse && Boolean(shadowPrice);
      const label = isFull ? `${parameter.label} (full at the start)` : parameter.label;
      return limit(parameter.target, label, parameter.value!, used, market.units?.quantity);
    });
    return { name: names[link], group: shadowPrice && flow ? "Congested at the start" : "Links", sliders };
  });
  return sets.sort((a, b) => a.group.localeCompare(b.group));
}

/** Those of an observed model are its assumptions, so that it still fits what was seen. */
function demandSliders(market: Market): Slider[] {
  const { units = {} } = market;
  const model = originOf(market)?.model ?? market;
  const demand: object = ("demand" in model && model.demand) || {};
  const unitOf: Record<string, string | undefined> = {
    intercept: units.price,
    price: units.price,
    cap: units.price,
    quantity: units.quantity,
  };
  return Object.entries(demand).flatMap(([key, value]) => {
    if (typeof value !== "number" || !Number.isFinite(value)) return [];
    const size = Math.abs(value);
    const least = key === "sigma" ? 1 : 0;
    return slider(
      `demand.${key}=`,
      LABELS[key] ?? capitalised(key),
      size,
      RANGES[key] ?? [least + (size - least) / 5, 2 * size],
      unitOf[key],
    );
  });
}

function policySliders(market: Market, price: number): Slider[] {
  const { tax, firms, units, constraints = [] } = market;
  const rate = tax?.rate ?? 0;
  const reach = Math.max(2 * Math.abs(rate), price / (maxNorm(weightsOf(firms, tax?.weights)) || 1));
  const cover = "cover" in market ? market.cover : undefined;
  return [
    slider(
      "tax.rate=",
      `Tax per unit of ${tax?.weights ?? "output"}`,
      rate,
      [rate < 0 ? -reach : 0, reach],
      tax?.weights ? undefined : units?.price,
    ),
    ...(tax?.share
      ? [
          slider("tax.share=", "Tax, as a share of the price", tax.share, [
            Math.min(0, 2 * tax.share),
            Math.max(0.6, tax.share),
          ]),
        ]
      : []),
    ...(typeof cover === "number" ? [slider("cover=", "Contract cover", cover, [0, 1])] : []),
    ...constraints.flatMap((constraint, k) =>
      (["min", "max"] as const).flatMap((side) => {
        const name = constraintName(constraint, k);
        const value = constraint[side] ?? Infinity;
        const label = `${capitalised(name)}, at ${side === "min" ? "least" : "most"}`;
        return Number.isFinite(value)
          ? slider(`constraints.${name}.${side}=`, label, value, [Math.min(0, 2 * value), Math.max(0, 2 * value)])
          : [];
      }),
    ),
  ];
}

/** The firms, and then each plant or product of those that have several. */
function firmAndRowSliders(market: Market, start: Equilibrium | undefined, price: number): SliderSet[] {
  const { columns, rowName, presentation } = kindOf(market);
  const { capacities } = presentation;
  const { units = {} } = market;
  const firms: readonly RowBase[] = market.firms;
  const limits = capacities?.(market) ?? firms.map((row) => columnValue(row, CAPACITY.name) ?? Infinity);
  const conduct = columns.find(({ name }) => name === "conduct");
  const listed = ("conductByMarket" in market && market.conductByMarket) || [];
  const capacitySlider = (name: string, rows: readonly number[]): Slider | null => {
    const target = `${name}.capacity`;
    if (rows.length > 1) return rows.some((row) => limits[row] < Infinity) ? factor(target, "Capacity", [0, 2]) : null;
    const [row] = rows;
    const used = start?.rows[row].quantity || (start?.totalOutput ?? 0) / firms.length;
    return limit(target, "Capacity", limits[row], used, units.quantity);
  };
  const costSlider = (name: string, rows: readonly number[]): Slider => {
    const cost = rows.length === 1 ? firms[rows[0]].marginal_cost : undefined;
    if (cost === undefined)
      return slider(`${name}.marginal_cost+=`, "Added to marginal cost", 0, [-price / 2, price / 2], units.price);
    // Some forms of demand have no equilibrium price for a product that costs nothing.
    const floor = setsPrices(market) ? cost / 5 : 0;
    const range = [Math.min(floor, 2 * cost), Math.max(price, 2 * cost)] as const;
    return slider(`${name}.marginal_cost=`, "Marginal cost", cost, range, units.price);
  };
  const conductSlider = (name: string, rows: readonly number[]): Slider | null => {
    if (!conduct) return null;
    const scope = listed.some(({ firm }) => firm === name) ? " in markets with none listed" : "";
    const value =
      valueOfFirm(
        rows.map((row) => firms[row]),
        conduct,
      ) ?? 1;
    return slider(`${name}.conduct=`, `Conduct${scope} (0 takes the price, 1 is Cournot)`, value, [0, 1]);
  };
  const slidersFor = (name: string, rows: readonly number[]): Slider[] =>
    present([capacitySlider(name, rows), costSlider(name, rows)]);
  const owners = ownersOf(firms);
  const names = rowNames(market);
  return [
    ...owners.map(({ name, rows }) => ({
      name,
      group: "Firms",
      sliders: present([...slidersFor(name, rows), conductSlider(name, rows)]),
    })),
    ...owners
      .filter(({ rows }) => rows.length > 1)
      .flatMap(({ name, rows }) =>
        rows.map((row) => ({
          name: `${names[row]} (${name})`,
          group: `${capitalised(rowName.name)}s`,
          sliders: slidersFor(`${name}/${names[row]}`, [row]),
        })),
      ),
  ];
}
