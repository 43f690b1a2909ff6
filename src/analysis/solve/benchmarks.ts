/** Sets a solution beside the competitive market and the cartel. */

import type { Market } from "../../games/kinds.js";
import { kindOf } from "../../games/kinds.js";
import type { Benchmarking } from "../../games/roles/comparing.js";
import { withinTies } from "../../games/shared/accounts/tied-figures.js";
import { InputError } from "../../model/errors/input-error.js";
import { ownersOf } from "../../model/rows.js";
import type { Benchmarks, Equilibrium, Solution } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { spanOf } from "../../model/span.js";
import type { Budget } from "../../numeric/budget.js";
import { cancellingSum } from "../../numeric/vectors.js";
import { invalidResult } from "./invalid.js";

/** `market` has been prepared. A benchmark that cannot be solved is a result, since the market itself was. */
export function benchmarksOf(
  market: Market,
  solution: Solution,
  solve: (other: Market) => Solution,
  budget: Budget,
): Benchmarks {
  const rules = benchmarkRules(market);
  const [competitive, cartel] = [rules.competitive(market), rules.cartel(market)].map((other) => {
    try {
      return solve(other);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return invalidResult(other, error, {});
    }
  });
  const across = (read: (here: Equilibrium, there: Equilibrium) => number | null | (number | null)[]): Span | null => {
    const ends = ({ equilibria }: Solution): Equilibrium[] =>
      equilibria.filter((_, k) => equilibria.length <= MOST_PAIRED || k === 0 || k === equilibria.length - 1);
    return spanOf(solution.equilibria.flatMap((here) => ends(competitive).flatMap((there) => read(here, there))));
  };
  const owners = ownersOf(market.firms);
  return {
    competitive,
    cartel,
    markup: across((here, there) => (there.price > 0 ? cancellingSum(here.price, -there.price) / there.price : null)),
    deadweightLoss: across((here, there) =>
      withinTies(here.welfare, here, "welfare").flatMap((welfare) =>
        withinTies(there.welfare, there, "welfare").map((best) =>
          welfare === null || best === null ? null : cancellingSum(best, -welfare),
        ),
      ),
    ),
    withheld: owners.map(({ name }, k) => ({
      firm: name,
      quantity: across((here, there) => cancellingSum(there.firms[k].quantity, -here.firms[k].quantity)),
    })),
    residualSupply: rules.residualSupply(market, competitive.equilibria.at(0), budget),
  };
}

/** Of more competitive equilibria than this, only the cheapest and the dearest are paired with the market's. */
const MOST_PAIRED = 10;

export function benchmarkRules(market: Market): Benchmarking<Market> {
  const { benchmarks, name } = kindOf(market);
  if (benchmarks) return benchmarks;
  throw new InputError({
    column: "benchmarks",
    cause: `A ${name} market has no competitive benchmark.`,
    remedy: "For its cartel, compare a merger of all the firms.",
  });
}
