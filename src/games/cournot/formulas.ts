import {
  constant,
  difference,
  type Expression,
  linearForm,
  maximum,
  power,
  product,
  sumOf,
  times,
  variable,
  withVariables,
} from "../../formula/expression.js";
import { InputError } from "../../model/input-error.js";
import { unitTaxes } from "../../model/rows.js";
import { boxOf } from "../../mvi/general/field.js";
import type { Formulas } from "../../mvi/general/from-formulas.js";
import { PerceivedPrice } from "../../mvi/perceived-price.js";
import { isContinuous, type Piecewise, slopeAt } from "../../mvi/pieces/piece.js";
import { formulaConstraints } from "../constraints.js";
import { costFormula } from "./cost.js";
import type { SmoothDemand } from "./demand/form.js";
import type { Industry } from "./industry.js";
import { isCournot } from "./stances.js";

const square = (base: Expression): Expression => power(base, constant(2));

/** Lemma 10 in formulas. Under curved demand revenue is not linear in the rivals' output, so it is a term of its own. */
export function cournotFormulas(industry: Industry): Formulas {
  const { owners, demands, lower, upper } = industry;
  if (demands[0].stretches || industry.stances.some(({ leads }) => leads)) {
    throw new InputError({
      column: "method",
      cause: "The monotonic method takes no leaders, demand curves or price caps.",
      remedy: "Leave the method out.",
    });
  }
  const n = lower.length;
  const totalOf = (rows: readonly number[], offset = 0): Expression =>
    linearForm(
      rows.map(() => 1),
      rows.map((row) => offset + row),
    );
  const F = lower.map(() => constant(0));
  const taxes = unitTaxes(industry.market);
  const g = lower.map((_, row) => withVariables(continuousCost(industry, row, taxes[row]), () => variable(row)));
  const revenues: Expression[] = [];
  for (const owner of owners) {
    const { rows } = owner;
    const demand = demands[rows[0]] as SmoothDemand;
    const { keep, conduct, forward } = industry.stances[rows[0]];
    const stakes = industry.stakesOf(owner);
    const held = (offset: number): Expression =>
      linearForm(
        stakes.map(([, weight]) => weight),
        stakes.map(([row]) => offset + row),
      );
    const rivals = [...lower.keys()].filter((row) => !rows.includes(row));
    const rest = (offset: number): Expression =>
      sumOf([totalOf(rivals, offset), times(1 - conduct, totalOf(rows, offset))]);
    const own = totalOf(rows);
    const { line } = isCournot(industry.stances[rows[0]])
      ? demand
      : new PerceivedPrice(demand, { keep, conduct, forward });
    if (line) {
      for (const row of rows) F[row] = times(line.slope, sumOf([rest(0), held(0)]));
      g.push(times(conduct * line.slope, square(own)), times(-line.intercept, own));
    } else {
      revenues.push(
        times(
          keep,
          product(sumOf([own, held(n), constant(-forward)]), demand.formula(sumOf([times(conduct, own), rest(n)]))),
        ),
      );
    }
  }
  const box = boxOf(lower, upper);
  const coupling = revenues.length > 0 ? times(-1, sumOf(revenues)) : undefined;
  return { box, F, g: sumOf(g), coupling, constraints: formulaConstraints(industry.constraints, box) };
}

function continuousCost({ market, costs }: Industry, row: number, tax: number): Expression {
  const plant = market.firms[row];
  if (!isContinuous(costs[row])) {
    const column = plant.fixed_cost ? "fixed_cost" : plant.min_if_running ? "min_if_running" : undefined;
    throw new InputError({
      row,
      column,
      cause:
        "This row's cost jumps as it starts up, and the monotonic method, which formula constraints need too, takes only continuous costs.",
      remedy: "Use the response method with linear constraints; or make the row run for certain, with a min_output.",
    });
  }
  const { marginal_cost = 0, quadratic_cost = 0, fixed_cost = 0 } = plant;
  const formula = costFormula(plant);
  if (!formula || costs[row][0].hi === 0) return withKinks(costs[row]);
  const q = variable(0);
  return sumOf([formula, constant(fixed_cost), times(marginal_cost + tax, q), times(quadratic_cost, square(q))]);
}

/** A continuous cost whose pieces differ only in slope. */
function withKinks(cost: Piecewise): Expression {
  const q = variable(0);
  const [first] = cost;
  const kinks = cost.slice(1).map((piece, k) => {
    const bend = slopeAt(piece, piece.lo) - slopeAt(cost[k], piece.lo);
    return times(bend, maximum(constant(0), difference(q, constant(piece.lo))));
  });
  return sumOf([constant(first.constant), times(first.linear, q), times(first.quadratic, square(q)), ...kinks]);
}
