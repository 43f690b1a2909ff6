import type { Owner } from "../../model/rows.js";
import { totalOver } from "../../model/rows.js";
import type { Limit } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { quadraticPiece, valueIn } from "../../mvi/pieces/piece.js";
import { COMPOUNDED, SCALE_FLOOR, SLIVER } from "../../numeric/tolerances.js";
import { sum } from "../../numeric/vectors.js";
import type { Deviation, Incentive, Objectives } from "../game.js";
import { capacityOf, lastMarginalCost, nextMarginalCost, runningMinimum } from "./cost.js";
import type { Industry } from "./industry.js";
import { stakedOutput } from "./industry.js";
import type { CournotRow } from "./market.js";

/** A Cournot firm maximises its profit, and knows that the price falls with its own output. */
export class CournotObjectives implements Objectives {
  private readonly industry: Industry;

  constructor(industry: Industry) {
    this.industry = industry;
  }

  deviationsAt(point: Point): (owner: Owner) => Deviation {
    const { costs, demands, lower, upper } = this.industry;
    const total = sum(point);
    return (owner) => {
      const { rows } = owner;
      const demand = demands[rows[0]];
      const rivals = Math.max(0, total - totalOver(owner, point));
      const held = stakedOutput(this.industry, owner, point);
      const turnover = (own: Point): number => {
        const output = sum(own) || SLIVER * (rivals || demand.reach);
        // A price near 0 is the difference of larger numbers, and carries their rounding.
        const price =
          Math.abs(demand.value(rivals + output)) - SCALE_FLOOR * (rivals + output) * demand.slope(rivals + output);
        return rows.reduce((size, row, k) => size + Math.abs(valueIn(costs[row], own[k])), (output + held) * price);
      };
      if (rows.length === 1) return { terms: [demand.lessRevenue(costs[rows[0]], rivals, held)], forms: [], turnover };
      const range = { lo: totalOver(owner, lower) * (1 - COMPOUNDED), hi: totalOver(owner, upper) * (1 + COMPOUNDED) };
      const revenue = demand.lessRevenue([quadraticPiece(range, 0, 0, 0)], rivals, held);
      const entries =
        total === 0 && demand.value(0) === Infinity ? rows.map((row) => demand.lessRevenue(costs[row], 0)) : undefined;
      return { terms: [...rows.map((row) => costs[row]), revenue], forms: [rows.map(() => 1)], entries, turnover };
    };
  }

  incentivesAt(point: Point): (owner: Owner) => Incentive[] {
    const { market, demands, costs } = this.industry;
    const total = sum(point);
    return (owner) => {
      const demand = demands[owner.rows[0]];
      const marginalRevenue =
        demand.value(total) +
        (totalOver(owner, point) + stakedOutput(this.industry, owner, point)) * demand.slope(total);
      return owner.rows.map((row) => {
        const plant = market.firms[row];
        const output = point[row];
        return {
          below: marginalRevenue - lastMarginalCost(costs[row], output),
          above: marginalRevenue - nextMarginalCost(plant, costs[row], output),
          floor: floorAt(plant, output),
          ceiling: output >= capacityOf(plant) ? "capacity" : null,
        };
      });
    };
  }
}

function floorAt(plant: CournotRow, output: number): Limit | null {
  if (output === 0) return "off";
  if (output > runningMinimum(plant)) return null;
  return output <= (plant.min_output ?? 0) ? "min_output" : "min_if_running";
}
