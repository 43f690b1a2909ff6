/** What a reader should be told of a result in linked markets. */

import { numberIn } from "../../../model/declarations/columns.js";
import type { Warning } from "../../../model/solution.js";
import { type WarningCode, warningOf } from "../../../model/warnings.js";
import type { Point } from "../../../mvi/general/field.js";
import { rangeOf, slopeAt } from "../../../mvi/pieces/piece.js";
import { COMPOUNDED } from "../../../numeric/tolerances.js";
import { counted, listed } from "../../../words/phrases.js";
import { CONDUCT } from "../../cournot/data/columns.js";
import { fallingCost } from "../../shared/accounts/warnings.js";
import { pricesAt, unpacked } from "../data/dispatch.js";
import { geographyOf, linkNames, separatesIslands } from "../data/geography.js";
import type { LinkedMarket } from "../data/market.js";
import type { Network } from "../data/network.js";
import { Clearing } from "../mvi/clearing.js";

const ISLANDS_JUMP =
  "Any line between two islands, however small, has each firm reckon with the markets of both. So prices jump as it comes into service, and that part of a change is not due to what it carries.";

export function islandsCaveat(before: LinkedMarket, after: LinkedMarket): Warning[] {
  const was = geographyOf(before).islands.length;
  const is = geographyOf(after).islands.length;
  const isStrategic = after.firms.some((row) => numberIn(row, CONDUCT) !== 0);
  const message = `The markets form ${counted(was, "island")} before and ${is} after. ${ISLANDS_JUMP}`;
  return was !== is && !after.routes && isStrategic ? [warningOf("islands-differ", message)] : [];
}

export function linkedWarnings(network: Network, clearing: Clearing, points: readonly Point[]): Warning[] {
  const { market, trade, lines, costs, names, positions, nodes, islands } = network;
  const falling = names.filter((_, row) => slopeAt(costs[row][0], costs[row][0].lo) < 0 && rangeOf(costs[row]).hi > 0);
  const warnings = falling.length > 0 ? [fallingCost(falling)] : [];
  const say = (code: WarningCode, message: string): number => warnings.push(warningOf(code, message));
  if (points.length === 0) return warnings;
  const dispatch = unpacked(network, points[0]);
  const hasPower = positions.some(({ perceivedSlope }) => perceivedSlope > 0);

  const isCongested = lines.some(({ isInService }, k) => isInService && dispatch.lineFees[k] !== 0);
  if (trade === "pool" && isCongested && hasPower)
    say(
      "pool-behind-full-line",
      "In a pool each firm reckons with the demand of all the connected markets, so its power behind a full line is understated. In bilateral trading it reckons with each market's own.",
    );

  const idle = nodes.filter(
    ({ demand, island }, k) =>
      demand && dispatch.quantities[k] === 0 && islands[island].nodes.some((other) => dispatch.quantities[other] > 0),
  );
  if (trade === "pool" && idle.length > 0 && hasPower)
    say(
      "pool-idle-market",
      `In a pool each firm reckons with the demand of ${listed(idle.map(({ name }) => name))}, though nothing is bought there. That understates its power.`,
    );
  const parting = lines.filter((line) => separatesIslands(network, line)).map(({ name }) => name);
  if (parting.length > 0 && hasPower)
    say("islands", `With ${listed(parting)} out of service, the markets are parted into islands. ${ISLANDS_JUMP}`);

  const { owners, junctions, flows, fees, hasSales } = clearing.open;
  const links = linkNames(market);
  const open = [
    ...(owners.length > 0 ? [`the outputs of ${listed(owners.map((k) => network.owners[k].name))}`] : []),
    ...(junctions.length > 0
      ? [`the price at ${listed(junctions.map((k) => nodes[k].name))}, where nothing is bought`]
      : []),
    ...(hasSales ? ["which price-taker sells where"] : []),
    ...(flows.length > 0 ? [`the flows on ${listed(flows.map((k) => links[k]))}`] : []),
  ];
  if (open.length > 0)
    say(
      "tied",
      `The prices paid are unique, but ties leave open ${open.join("; and ")}. Outputs and flows that tie are shared in proportion to capacity, as far as the links allow.`,
    );
  if (fees.length > 0)
    say(
      "fees-tied",
      `Several limits bind at the same flow, so the shadow prices of ${listed(fees.map((k) => links[k]))} are not unique, nor is how the rent is split from profit. The least that clear the markets are shown, and more room in one link alone may be worth less.`,
    );

  const prices = pricesAt(network, dispatch);
  const negative = network.nodes.filter(({ demand }, k) => demand && prices[k] < -COMPOUNDED * demand.intercept);
  if (negative.length > 0)
    say(
      "negative-price",
      `The price in ${listed(negative.map(({ name }) => name))} is negative, which is outside the range of linear demand.`,
    );
  return warnings;
}
