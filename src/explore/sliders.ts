/** The sliders that a market gets, and their ranges. */

import type { Market } from "../games/kinds.js";
import { kindOf, rowNames } from "../games/kinds.js";
import { originOf } from "../games/shared/analyses/observed-model.js";
import { valueOfFirm } from "../model/declarations/columns.js";
import { CAPACITY } from "../model/declarations/common-columns.js";
import type { RowBase } from "../model/market.js";
import { columnValue, constraintName, groupedBy, ownersOf, weightsOf } from "../model/rows.js";
import type { Equilibrium } from "../model/solution.js";
import { SAFE_MARGIN } from "../numeric/tolerances.js";
import { maxNorm } from "../numeric/vectors.js";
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
  const step = rounded(power * ([5, 2].find((times) => times * power <= fine * (1 + SAFE_MARGIN)) ?? 1), 1);
  const [min, max] = [Math.floor(low / step + SAFE_MARGIN), Math.ceil((high || low + 1) / step - SAFE_MARGIN)].map(
    (steps) => rounded(steps * step, 12),
  );
  return { prefix, label, unit, start, min, max, step };
}

const factor = (target: string, label: string, range: readonly [number, number] = [0.5, 1.5]): Slider =>
  slider(`${target}*=`, label, 1, range, "×");

/** `used` is how much of it the starting point takes, which gives a scale where it is unlimited. */
function limit(target: string, label: string, value: number, used: number, unit?: string): Slider {
  return slider(`${target}=`, label, value, [0, 2 * ((value < Infinity && value) || used || 1)], unit);
}

/** `start` is the market's equilibrium, if that is known by now. */
export function slidersOf(market: Market, start: Equilibrium | undefined): Sliders {
  const kind = kindOf(market);
  const dials = kind.presentation.dials?.(market) ?? [];
  const price = Math.abs(start?.price ?? 0) || 2 * maxNorm(market.firms.map((row) => row.marginal_cost ?? 0)) || 1;
  const names = kind.presentation.linkNames?.(market) ?? [];
  const byLink = groupedBy(
    dials.filter(({ link }) => link !== undefined),
    ({ link }) => String(link),
  );
  const links = Array.from(byLink.values(), (own): SliderSet => {
    const outcome = start?.links?.[own[0].link!];
    const used = Math.abs(outcome?.flow ?? 0) || (start?.totalOutput ?? 0) / names.length;
    // A second dial is the limit the other way.
    const inUse = own.length > 1 && outcome?.shadowPrice ? Number(outcome.flow < 0) : -1;
    const sliders = own.map(({ target, label, value }, k) =>
      limit(target, k === inUse ? `${label} (full at the start)` : label, value!, used, market.units?.quantity),
    );
    return {
      name: names[own[0].link!],
      group: outcome?.shadowPrice && outcome.flow ? "Congested at the start" : "Links",
      sliders,
    };
  });
  return {
    demand: [
      ...demandSliders(market),
      ...(originOf(market)
        ? []
        : dials.filter(({ link }) => link === undefined).map(({ target, label }) => factor(target, label))),
    ],
    policy: policySliders(market, price),
    firmsAndRows: firmAndRowSliders(market, start, price),
    links: links.sort((a, b) => a.group.localeCompare(b.group)),
    firms: ownersOf(market.firms).map(({ name }) => name),
  };
}

/** Those of an observed model are its assumptions, so that it still fits what was seen. */
function demandSliders(market: Market): Slider[] {
  const { units = {} } = market;
  const demand: object = (originOf(market)?.model ?? (market as { demand?: object })).demand ?? {};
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
  const cover: unknown = Reflect.get(market, "cover");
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
        const [name, value] = [constraintName(constraint, k), constraint[side] ?? Infinity];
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
  const slidersFor = (name: string, rows: readonly number[]): Slider[] => {
    const [row] = rows;
    const cost = rows.length === 1 ? firms[row].marginal_cost : undefined;
    const capacity =
      rows.length === 1
        ? [
            limit(
              `${name}.capacity`,
              "Capacity",
              limits[row],
              start?.rows[row].quantity || (start?.totalOutput ?? 0) / firms.length,
              units.quantity,
            ),
          ]
        : rows.some((each) => limits[each] < Infinity)
          ? [factor(`${name}.capacity`, "Capacity", [0, 2])]
          : [];
    return [
      ...capacity,
      cost === undefined
        ? slider(`${name}.marginal_cost+=`, "Added to marginal cost", 0, [-price / 2, price / 2], units.price)
        : slider(
            `${name}.marginal_cost=`,
            "Marginal cost",
            cost,
            // Some demand systems have no equilibrium price for a product that costs nothing.
            [Math.min(setsPrices(market) ? cost / 5 : 0, 2 * cost), Math.max(price, 2 * cost)],
            units.price,
          ),
    ];
  };
  const [owners, names] = [ownersOf(firms), rowNames(market)];
  return [
    ...owners.map(({ name, rows }) => {
      const stance = conduct
        ? [
            slider(
              `${name}.conduct=`,
              `Conduct${listed.some(({ firm }) => firm === name) ? " in markets with none listed" : ""} (0 takes the price, 1 is Cournot)`,
              valueOfFirm(
                rows.map((row) => firms[row]),
                conduct,
              ) ?? 1,
              [0, 1],
            ),
          ]
        : [];
      return { name, group: "Firms", sliders: [...slidersFor(name, rows), ...stance] };
    }),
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
