/** The tables of linked markets. */

import type { Column } from "../../../model/declarations/columns.js";
import { AVAILABILITY, FIRM, FURTHER_COST } from "../../../model/declarations/common-columns.js";
import type { RecordsTable, TableKey } from "../../../model/declarations/format.js";
import type { Adjustment } from "../../../model/declarations/likeness.js";
import type { MarketBase } from "../../../model/market.js";
import { LIMITS } from "../../../model/size-limits.js";
import { CONDUCT, PLANT_COLUMNS } from "../../cournot/data/columns.js";
import { geographyOf } from "./geography.js";
import type { LinkedMarket } from "./market.js";

const MARKET: Column = {
  name: "market",
  holds: "name",
  required: true,
  synonyms: ["region", "zone", "node", "bus"],
};

const LIMIT: Column = {
  name: "capacity",
  holds: "ceiling",
  synonyms: ["limit", "max flow", "rating", "s nom"],
  adjustedBy: [AVAILABILITY],
};

const LINE_COST: Adjustment = {
  name: "cost",
  what: "a cost or a loss of carrying",
  looksLike: {
    phrases: ["loss|losse|cost|tariff|toll|wheeling|hurdle|fee|charge"],
    unless: "capital fixed investment",
  },
};

const islandsOfRows = (market: MarketBase): readonly number[] => geographyOf(market as LinkedMarket).rowIslands;

export const LINKED_COLUMNS: readonly Column[] = [
  // Columns that linked markets cannot take are read all the same, so that they are refused and not ignored.
  ...PLANT_COLUMNS.filter(({ name }) => name !== MARKET.name).map((column) =>
    column.ofFirm === "sums" ? { ...column, sumsWithin: islandsOfRows } : column,
  ),
  {
    ...MARKET,
    meaning: "Where the plant stands, among linked markets.",
    required: false,
    requiredUnless: ["routes"],
    since: 2,
  },
];

const records = (
  key: string,
  title: string,
  meaning: string,
  most: number,
  columns: Column[],
): TableKey & RecordsTable => ({
  key,
  title,
  meaning,
  fileName: `${key}.csv`,
  shape: "records",
  most,
  columns,
});

export const MARKETS = records(
  "markets",
  "Demand by market",
  "Linked markets: a table market, and intercept, slope or price, quantity, elasticity. Quantity 0 is a junction.",
  LIMITS.markets,
  [
    MARKET,
    { name: "intercept", holds: "positive", synonyms: ["demand intercept"] },
    { name: "slope", holds: "positive", synonyms: ["demand slope"] },
    { name: "price", holds: "any", synonyms: ["reference price"] },
    { name: "quantity", holds: "nonnegative", synonyms: ["load", "demand", "consumption"] },
    { name: "elasticity", holds: "any", synonyms: ["price elasticity"] },
  ],
);

export const ROUTES = records(
  "routes",
  "Routes",
  "A table plant, market, cost, and perhaps capacity and hub.",
  LIMITS.links,
  [
    { name: "plant", holds: "name", required: true, namesRows: true, synonyms: ["firm", "from", "origin", "source"] },
    { ...MARKET, synonyms: [...MARKET.synonyms!, "to", "destination"] },
    {
      name: "cost",
      holds: "any",
      required: true,
      synonyms: ["freight", "transport cost", "shipping cost", "tariff"],
      adjustedBy: [
        {
          ...FURTHER_COST,
          looksLike: { phrases: ["duty|tariff|toll|fee|charge|insurance|tax|cost"], unless: "fixed total" },
        },
      ],
    },
    LIMIT,
    { name: "hub", holds: "name", synonyms: ["port", "via", "terminal"] },
  ],
);

export const HUBS = records("hubs", "Hubs", "A table hub, capacity: a limit on the routes through it.", LIMITS.links, [
  { name: "hub", holds: "name", required: true, synonyms: ["port", "terminal"] },
  { ...LIMIT, requiredUnless: [] },
]);

export const LINES = records(
  "lines",
  "Lines",
  "A table line, from, to, capacity, and perhaps reverse_capacity and reactance.",
  LIMITS.lines,
  [
    { name: "line", holds: "name", synonyms: ["link", "branch", "interconnector", "pipeline"] },
    { name: "from", holds: "name", required: true, synonyms: ["from bus", "from market", "from region", "bus0"] },
    {
      name: "to",
      holds: "name",
      required: true,
      synonyms: ["to bus", "to market", "to region", "bus1"],
      adjustedBy: [LINE_COST],
    },
    { ...LIMIT, synonyms: [...LIMIT.synonyms!, "forward capacity", "forward limit", "ntc", "transfer capacity"] },
    {
      name: "reverse_capacity",
      holds: "ceiling",
      synonyms: ["reverse limit", "backward capacity"],
      looksLike: { phrases: ["reverse|backward|back|return capacity|cap|limit|ntc|flow|[power]"] },
    },
    {
      name: "reactance",
      holds: "positive",
      synonyms: ["x"],
      looksLike: { phrases: ["reactance|impedance", "x pu|ohm"] },
    },
  ],
);

export const MARKET_CONDUCT = records(
  "conductByMarket",
  "Conduct by market",
  "A table firm, market, conduct, where a firm's conduct differs from its own.",
  LIMITS.links,
  [{ ...FIRM, namesRows: true }, MARKET, { ...CONDUCT, required: true }],
);

export const TRADING = {
  meaning:
    "Over lines: in a pool, the default, a plant is paid where it stands; in bilateral trading a firm sells anywhere.",
  values: ["pool", "bilateral"],
} as const;
