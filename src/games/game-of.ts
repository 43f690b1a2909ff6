import type { Market } from "../model/market.js";
import type { Point } from "../mvi/general/field.js";
import { BertrandGame } from "./bertrand/game.js";
import { CournotGame } from "./cournot/game.js";

/** Any bound derived for an unlimited row will also hold the point `covering`. */
export function gameOf(market: Market, covering?: Point): CournotGame | BertrandGame {
  return market.game === "cournot" ? new CournotGame(market, covering) : new BertrandGame(market, covering);
}
