import { conflictAmong, marketTest } from "../../games/conflict.js";
import type { Game } from "../../games/game.js";
import { outcomesOf } from "../../games/outcome.js";
import type { Equilibrium, Warning } from "../../model/solution.js";
import { exactly, hull, type Interval } from "../../numeric/interval.js";
import { type Findings, UNDECIDED } from "./findings.js";
import { Ledger } from "./ledger.js";
import type { Settings } from "./settings.js";

const CONTINUUM: Warning = {
  code: "continuum",
  message:
    "The equilibria form a continuum: there are infinitely many. Those listed stand for it, and include its lowest and highest price.",
};

const NO_TRADE: Warning = {
  code: "no-trade",
  message:
    "No firm gains by entering an empty market, but isoelastic demand has no price at zero output, so that point is not listed.",
};

const IGNORED: Warning = {
  code: "option-ignored",
  message: "Tolerance, branching and polishing apply only to the monotonic method, and the response method was used.",
};

/** Every equilibrium, by the `response` parts. */
export function solveByResponse(
  game: Game,
  { maxEquilibria, budget, onBox, tunesMonotonic }: Settings,
): Findings<Equilibrium> {
  const ledger = new Ledger(game, maxEquilibria, budget);
  const { boxes, open } = game.search(ledger, { budget, onBox });
  const { kept, count, doubts, hasContinuum, isOverfull } = ledger;
  kept.sort((a, b) => a.price - b.price);

  const isDecided = open.length === 0 && doubts.length === 0;
  const stoppedBy = isDecided && !isOverfull ? null : (budget.reason ?? (isOverfull ? "max-equilibria" : null));
  const ranges: Interval[] = [...open.map((region) => game.priceRange(region)), ...doubts.map(exactly)];
  if (ledger.prices) ranges.push(ledger.prices);
  const conflict =
    count > 0
      ? []
      : conflictAmong(
          game.constraints.map(({ name }) => name),
          marketTest(game.market, budget),
        );

  const warnings = game.warnings(kept.map(({ point }) => point));
  if (tunesMonotonic) warnings.push(IGNORED);
  if (hasContinuum) warnings.unshift(CONTINUUM);
  else if (doubts.includes(Infinity)) warnings.unshift(NO_TRADE);
  else if (!isDecided && stoppedBy === null && !conflict?.length) warnings.unshift(UNDECIDED);
  return {
    equilibria: outcomesOf(game, kept, 1e-9),
    count,
    exhaustive: isDecided && !isOverfull,
    conflict,
    priceRange: ranges.length > 0 ? ranges.reduce(hull) : null,
    boxes,
    stoppedBy,
    warnings,
  };
}
