/** The reason that is given for a market with no equilibrium. */

import type { Market } from "../../games/kinds.js";
import { kindOf } from "../../games/kinds.js";
import type { Game } from "../../games/roles/game.js";
import type { Warning } from "../../model/solution.js";
import { warningOf } from "../../model/warnings.js";
import { greatest } from "../../numeric/vectors.js";
import { figure, figuresApart, withUnit } from "../../words/numbers.js";
import type { Rejected } from "./equilibrium-list.js";

/** Why a market has no equilibrium, as far as that is known: what in the model allows it, and the nearest miss. */
export function whyNone(market: Market, game: Game, miss: Rejected | null | undefined): Warning[] {
  const reasons = [game.commentary.whyNone?.(), miss && missInWords(market, game, miss)].filter(
    (reason) => typeof reason === "string",
  );
  return reasons.length > 0 ? [warningOf("no-equilibrium", reasons.join(" "))] : [];
}

function missInWords(market: Market, game: Game, { point, certificate: { deviation, isNash, gap } }: Rejected): string {
  const kind = kindOf(market);
  const at = `${kind.presentation.hasOwnPrices(market) ? "an average price" : "a price"} of ${withUnit(game.accounts.priceAt(point), market.units?.price)}`;
  if (!deviation) {
    const alone = isNash ? "no firm gains by moving alone, which is a generalised Nash equilibrium; but " : "";
    return `At ${at}, ${alone}the firms gain at least ${figure(gap)} by sharing the constraints' room in another way.`;
  }
  const { firm, gain, bestResponse } = deviation;
  const { rows } = game.owners.find(({ name }) => name === firm)!;
  const moves = rows.map((row, k) => Math.abs(bestResponse[k] - point[row]));
  const k = moves.indexOf(greatest(moves));
  const whose = rows.length === 1 ? "its" : `${game.names[rows[k]]}'s`;
  const move = `moving ${whose} ${kind.decision.noun} from ${figuresApart(point[rows[k]], bestResponse[k]).join(" to ")}`;
  return `At ${at}, the first-order conditions hold, but ${firm} gains ${figure(gain)} by ${rows.length > 1 ? "a change that includes " : ""}${move}.`;
}
