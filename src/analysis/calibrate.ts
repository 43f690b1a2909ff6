/** The verb `calibrate`: from observations to a market that reproduces them. */

import type { BasicObservations, Market, Observations } from "../games/kinds.js";
import { calibratorOf, GAMES, kindOf, rowNames } from "../games/kinds.js";
import type { ObservedFit } from "../games/shared/analyses/observed-fit.js";
import { fitObservations } from "../games/shared/analyses/observed-fit.js";
import { InputError } from "../model/errors/input-error.js";
import { quote } from "../model/errors/problems.js";
import type { SolveOptions } from "../model/options.js";
import type { Equilibrium } from "../model/solution.js";
import { hasWarning } from "../model/warnings.js";
import { maxNorm } from "../numeric/vectors.js";
import { figure } from "../words/numbers.js";
import type { Calibration } from "./results.js";
import { settingsOf } from "./solve/checked-options.js";
import { fitInTime, withPartOfTimeLeft, withTimeLeft } from "./solve/clock.js";
import { heldToObserved } from "./solve/observed-point.js";
import { solve } from "./solve.js";
import { verify } from "./verify.js";

/** Builds the market of which the observations are an equilibrium, and solves it. Throws an `InputError` if the fit is stopped. */
export function calibrate(observed: BasicObservations, options?: SolveOptions): Calibration;
export function calibrate(observed: Observations, options?: SolveOptions): Calibration<Market>;
export function calibrate(observed: Observations, options: SolveOptions = {}): Calibration<Market> {
  if (!GAMES.includes(observed?.game)) {
    const remedy = `Give ${GAMES.map((game) => quote(game)).join(" or ")}.`;
    throw new InputError({ column: "game", cause: "The observations name no known game.", remedy });
  }
  const clock = settingsOf(options).budget;
  const fit = fitInTime(clock, () => fitObservations(observed, calibratorOf(observed)));
  const { market, point } = fit;
  requireEquilibrium(market, point, withPartOfTimeLeft(options, clock));
  const baseline = heldToObserved(solve(market, withTimeLeft(options, clock)), market, point, clock);
  const distance = ({ point: other }: Equilibrium): number => maxNorm(point.map((value, row) => value - other[row]));
  const nearest = baseline.equilibria.toSorted((a, b) => distance(a) - distance(b)).at(0);
  return {
    market,
    rows: market.firms,
    baseline,
    fit: besideFitted(fit, nearest),
    warnings: [...fit.warnings, ...baseline.warnings],
  };
}

/** First-order conditions fit any data. Only the certificate shows that the firms would stay put. */
function requireEquilibrium(market: Market, point: readonly number[], { timeLimit, shouldStop }: SolveOptions): void {
  const { equilibrium, firms, maxGain, warnings } = verify(market, point, { timeLimit, shouldStop });
  if (equilibrium || hasWarning(warnings, "undecided")) return;
  const { demand, decision, rowName } = kindOf(market);
  const firm = firms.find(({ gain }) => gain === maxGain)?.firm;
  throw new InputError({
    row: market.firms.findIndex((row) => row.firm === firm),
    cause: `No ${demand.type} demand makes these ${decision.noun}s an equilibrium: under the only one that fits, ${firm} gains ${figure(maxGain ?? 0)} by changing several at once.`,
    remedy: `Check the margins of that firm's ${rowName.name}s, and the diversions between them.`,
  });
}

function besideFitted({ market, seen }: ObservedFit<Market>, equilibrium: Equilibrium | undefined): Calibration["fit"] {
  const names = rowNames(market);
  return seen.flatMap((figures, index) => {
    const row = equilibrium?.rows[index];
    const fitted = row && { ...row, margin: 1 - (row.marginalCost ?? 0) / row.price };
    return (["price", "quantity", "margin"] as const).flatMap((measure) => {
      const observed = figures[measure];
      const { firm } = market.firms[index];
      return observed === undefined
        ? []
        : { firm, name: names[index], measure, observed, fitted: fitted?.[measure] ?? null };
    });
  });
}
