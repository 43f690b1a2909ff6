/** What merger reviews ask besides the change in price. All of it is for the merger alone, with no other change. */

import type { Market } from "../../games/kinds.js";
import { kindOf } from "../../games/kinds.js";
import type { GameScreens } from "../../games/roles/comparing.js";
import { hhiOf } from "../../games/shared/accounts/outcome.js";
import { merged, mergedName } from "../../games/shared/data/merge.js";
import type { MergerScreen } from "../../model/merger-screen.js";
import type { SolveOptions } from "../../model/options.js";
import type { Equilibrium, Solution, Warning } from "../../model/solution.js";
import { spanOf } from "../../model/span.js";
import { warningOf } from "../../model/warnings.js";
import { sum } from "../../numeric/vectors.js";
import { settingsOf } from "../solve/checked-options.js";
import { trialsFor } from "./trial-markets.js";

const STOPPED = warningOf("no-comparison", "The work was stopped before the merger had been screened.");

/** The warnings say why a screen is left out, or what qualifies it. */
export function screenMerger(
  market: Market,
  before: Solution,
  members: readonly string[],
  options: SolveOptions,
): { screen: MergerScreen; warnings: readonly Warning[] } {
  const kind = kindOf(market);
  const firm = mergedName(members);
  const { budget } = settingsOf(options);
  const merger = { members, merged: merged(market, members, kind), ...trialsFor(firm, options, budget) };
  const { warnings, ...screens } =
    budget.attempt(() => kind.comparing.screens?.(market, before, merger) ?? noScreens([])) ?? noScreens([STOPPED]);
  const deltas = before.equilibria.map((each) => deltaHhi(each, members));
  return { screen: { firm, members, deltaHhi: spanOf(deltas)?.high ?? null, ...screens }, warnings };
}

function deltaHhi({ firms, hhi }: Equilibrium, members: readonly string[]): number | null {
  const shares = firms.filter(({ firm }) => members.includes(firm)).map(({ share }) => share ?? 0);
  return hhi === null ? null : hhiOf([sum(shares)]) - hhiOf(shares);
}

function noScreens(warnings: Warning[]): GameScreens {
  return { costSavings: [], monopolistTest: [], elasticities: [], diversions: [], pricingPressure: [], warnings };
}
