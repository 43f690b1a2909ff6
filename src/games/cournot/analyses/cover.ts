/** Cover gives forward sales as a fraction of competitive output, so that market is solved first. */

import { InputError } from "../../../model/errors/input-error.js";
import type { Solution } from "../../../model/solution.js";
import type { AnyCournotMarket } from "../data/market.js";
import { strategicFirms, without } from "./benchmarks.js";

/** The market with its `cover` turned into each strategic firm's forward sales. */
export function withCoverSold<Market extends AnyCournotMarket>(
  covered: Market,
  withoutPower: (market: Market) => Market,
  solve: (market: Market) => Solution,
  strategicIn: (market: Market) => string[] = strategicFirms,
): Market | null {
  const { cover } = covered;
  if (!cover) return covered;
  const market = without(covered, "cover");
  const { status, equilibria, search } = solve(withoutPower(market));
  if (status === "infeasible") return market;
  if (search.stoppedBy && search.stoppedBy !== "max-equilibria") return null;
  if (status !== "unique") {
    const cause = `Cover is a fraction of each firm's competitive output, and the competitive market has ${equilibria.length > 1 ? "several equilibria" : "no equilibrium that is proven to be the only one"}.`;
    throw new InputError({ column: "cover", cause, remedy: "Give each firm's contracts in a forward column." });
  }
  const strategic = new Set(strategicIn(market));
  const [{ point }] = equilibria;
  const firms = market.firms.map((row, k) => (strategic.has(row.firm) ? { ...row, forward: cover * point[k] } : row));
  return { ...market, firms };
}
