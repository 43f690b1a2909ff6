import { replierOf } from "../../games/certificate/certify.js";
import type { Market } from "../../games/kinds.js";
import { gameOf, kindOf } from "../../games/kinds.js";
import { merged, mergedName } from "../../games/merge.js";
import { hhiOf } from "../../games/outcome.js";
import { InputError } from "../../model/input-error.js";
import type { SolveOptions } from "../../model/options.js";
import type { MergerScreen } from "../../model/screens.js";
import { spanOf } from "../../model/screens.js";
import type { Equilibrium, Solution } from "../../model/solution.js";
import type { Point } from "../../mvi/general/field.js";
import { COMPOUNDED } from "../../numeric/tolerances.js";
import { sum } from "../../numeric/vectors.js";
import { refusalsOf } from "../refusals.js";
import { settingsOf } from "../solve/settings.js";
import { solve } from "../solve.js";

/** What merger reviews ask besides the change in price. All of it is for the merger alone, with no other change. */
export function screenMerger(
  market: Market,
  before: Solution,
  members: readonly string[],
  options: SolveOptions,
): MergerScreen {
  const kind = kindOf(market);
  // However many markets a screen solves, they share one time limit.
  const { budget } = settingsOf(options);
  const highestPrice = (other: Market): number => {
    try {
      const { priceRange, equilibria } = solve(other, {
        ...options,
        benchmarks: false,
        shouldStop: () => budget.isSpent(),
      });
      return budget.isSpent() ? Number.NaN : (priceRange?.[1] ?? equilibria.at(-1)?.price ?? Number.NaN);
    } catch (error) {
      if (error instanceof InputError) return Number.NaN;
      throw error;
    }
  };
  const together = merged(market, members, kind);
  const bestReplyAt = (point: Point): Point | null => {
    const monopoly = { ...together, stakes: undefined };
    if (refusalsOf(monopoly, {}).length > 0) return null;
    const game = gameOf(monopoly, point);
    const owner = game.owners.find(({ name }) => name === mergedName(members))!;
    const deviation = game.objectives.deviationsAt(point)(owner);
    const precision = COMPOUNDED * deviation.turnover(owner.rows.map((row) => point[row]));
    const { decisions } = replierOf(game, point)([owner], [deviation], { budget, precision, enough: Infinity });
    return budget.isSpent() ? null : decisions;
  };
  const merger = { members, merged: together, highestPrice, bestReplyAt };
  return {
    firm: mergedName(members),
    members,
    deltaHhi: spanOf(before.equilibria.map((each) => deltaHhi(each, members)))?.high ?? null,
    ...kind.screens(market, before, merger),
  };
}

function deltaHhi({ firms, hhi }: Equilibrium, members: readonly string[]): number | null {
  const shares = firms.filter(({ firm }) => members.includes(firm)).map(({ share }) => share ?? 0);
  return hhi === null ? null : hhiOf([sum(shares)]) - hhiOf(shares);
}
