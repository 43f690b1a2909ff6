import { gameOf } from "../games/game-of.js";
import { figure } from "../games/words.js";
import { InputError } from "../model/input-error.js";
import type { Market } from "../model/market.js";
import type { Observations } from "../model/observations.js";
import type { SolveOptions } from "../model/options.js";
import { rowNames } from "../model/rows.js";
import type { Equilibrium, Warning } from "../model/solution.js";
import type { Calibration } from "../model/studies.js";
import { validateModel } from "../model/validate.js";
import { maxNorm } from "../numeric/vectors.js";
import { fitBertrand } from "./calibrate/bertrand.js";
import { fitCournot } from "./calibrate/cournot.js";
import { solve } from "./solve.js";
import { verify } from "./verify.js";

/** Builds the market of which the observations are an equilibrium, and solves it. */
export function calibrate(observed: Observations, options: SolveOptions = {}): Calibration {
  if (observed?.game !== "cournot" && observed?.game !== "bertrand") {
    throw new InputError({
      column: "game",
      cause: "The observations name no known game.",
      remedy: 'Give "cournot" or "bertrand".',
    });
  }
  const point = (): number[] =>
    observed.game === "cournot"
      ? observed.firms.map(({ quantity }) => quantity)
      : observed.firms.map(({ price }) => price);
  const fitted = observed.game === "cournot" ? fitCournot(observed) : fitBertrand(observed);
  validateModel(fitted.market);
  const { market, warnings } = bounded(fitted.market, point());
  requireEquilibrium(market, point());
  const baseline = solve(market, options);
  const distance = ({ point: other }: Equilibrium): number => maxNorm(point().map((value, row) => value - other[row]));
  const nearest = baseline.equilibria.toSorted((a, b) => distance(a) - distance(b)).at(0);
  return {
    market,
    rows: market.firms,
    baseline,
    fit: fitOf(observed, market, nearest),
    warnings: [...fitted.warnings, ...warnings, ...baseline.warnings],
  };
}

const CAP = 10;

/** Where demand gives no bound on prices, the model needs caps; far ones leave the observed prices alone. */
function bounded(market: Market, prices: readonly number[]): { market: Market; warnings: Warning[] } {
  try {
    gameOf(market);
    return { market, warnings: [] };
  } catch (error) {
    if (!(error instanceof InputError) || market.game !== "bertrand") throw error;
    const firms = market.firms.map((row, index) => ({ ...row, max_price: CAP * prices[index] }));
    const message = `The fitted demand puts no bound on prices, so each max_price is set to ${CAP} times the observed price.`;
    return { market: { ...market, firms }, warnings: [{ code: "assumed-caps", message }] };
  }
}

/** First-order conditions fit any data. Only the certificate shows that the firms would stay put. */
function requireEquilibrium(market: Market, point: readonly number[]): void {
  const { equilibrium, firms, maxGain, warnings } = verify(market, point);
  if (equilibrium || warnings.some(({ code }) => code === "undecided")) return;
  const firm = firms.find(({ gain }) => gain === maxGain)?.firm;
  throw new InputError({
    row: market.firms.findIndex((row) => row.firm === firm),
    cause: `No linear demand makes these prices an equilibrium: under the only one that fits, ${firm} gains ${figure(maxGain ?? 0)} by changing several at once.`,
    remedy: "Check the margins of that firm's products, and the diversions between them.",
  });
}

function fitOf(observed: Observations, market: Market, fitted: Equilibrium | undefined): Calibration["fit"] {
  const names = rowNames(market);
  return observed.firms.flatMap((seen, index) => {
    const row = fitted?.rows[index];
    const pairs = [
      ["price", "price" in seen ? seen.price : (observed as { price: number }).price, row?.price],
      ["quantity", seen.quantity, row?.quantity],
      ...("margin" in seen ? [["margin", seen.margin, row && 1 - (row.marginalCost ?? 0) / row.price] as const] : []),
    ] as const;
    return pairs.map(([measure, value, model]) => ({
      firm: seen.firm,
      name: names[index],
      measure,
      observed: value,
      fitted: model ?? null,
    }));
  });
}
