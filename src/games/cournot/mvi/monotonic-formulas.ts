/** A Cournot market as an MVI in formulas, for the `monotonic` method. */

import {
  constant,
  difference,
  type Expression,
  maximum,
  power,
  product,
  sumOf,
  times,
  variable,
  withVariables,
} from "../../../formula/expression.js";
import { InputError } from "../../../model/errors/input-error.js";
import { type Owner, unitTaxes } from "../../../model/rows.js";
import { stakedRows } from "../../../model/stakes.js";
import { boxOf } from "../../../mvi/general/field.js";
import type { Formulas } from "../../../mvi/general/from-formulas.js";
import { isContinuous, type Piecewise, slopeAt } from "../../../mvi/pieces/piece.js";
import { formulaConstraints } from "../../shared/data/constraints.js";
import { lemmaFormulas } from "../../shared/mvi/lemma.js";
import { costFormula } from "../data/cost.js";
import type { Oligopoly } from "../data/oligopoly.js";
import { asSmooth } from "../demand/inverse-demand.js";
import { lemma10Terms } from "./lemma-10.js";

const square = (base: Expression): Expression => power(base, constant(2));

/** That of Lemma 10. Under curved demand revenue is not linear in the rivals' output, so it is a term of its own. */
export function cournotFormulas(oligopoly: Oligopoly): Formulas {
  const { market, owners, lower, upper } = oligopoly;
  const box = boxOf(lower, upper);
  const taxes = unitTaxes(market);
  const costs = sumOf(taxes.map((tax, row) => withVariables(continuousCost(oligopoly, row, tax), () => variable(row))));
  const constraints = formulaConstraints(oligopoly.constraints, box);
  const terms = lemma10Terms(oligopoly);
  if (terms) return { box, ...lemmaFormulas(terms, costs), constraints };
  const revenue = sumOf(owners.map((owner) => revenueFormula(oligopoly, owner)));
  return { box, F: lower.map(() => constant(0)), g: costs, coupling: times(-1, revenue), constraints };
}

/** The revenue that an owner counts. Its variables are the outputs after the owner's move, and then those before it. */
function revenueFormula({ demands, behaviours, holdings, owners }: Oligopoly, owner: Owner): Expression {
  const { rows } = owner;
  const { keep, conduct, forward } = behaviours[rows[0]];
  const before = (row: number): Expression => variable(behaviours.length + row);
  const rivals = [...behaviours.keys()].filter((row) => !rows.includes(row));
  const own = sumOf(rows.map(variable));
  const held = sumOf(stakedRows(holdings, owners, owner).map(([row, weight]) => times(weight, before(row))));
  const total = sumOf([times(conduct, own), ...rivals.map(before), times(1 - conduct, sumOf(rows.map(before)))]);
  const price = asSmooth(demands[rows[0]]).formula(total);
  return times(keep, product(sumOf([own, held, constant(-forward)]), price));
}

function continuousCost({ market, costs, upper }: Oligopoly, row: number, tax: number): Expression {
  const plant = market.firms[row];
  if (!isContinuous(costs[row])) {
    const column = (["fixed_cost", "min_if_running"] as const).find((each) => plant[each]);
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
  if (!formula || upper[row] === 0) return withKinks(costs[row]);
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
