/** A column or key that no drawn market has is refereed by nobody. So each new one must join a family's features. */
import { expect, test } from "vitest";
import { GAMES, KINDS, kindOf } from "../../src/games/kinds.js";
import { MODEL_SCHEMAS } from "../../src/input/json/schemas.js";
import { FAMILIES as BERTRAND } from "./bertrand/families.js";
import { FAMILIES as COURNOT } from "./cournot/families.js";
import { FAMILIES as LINKED } from "./linked/families.js";
import { drawMarket } from "./pairs.js";
import { OBSERVED_FAMILIES } from "./screens/calibration.js";

const DRAWS = 12;

/** These label a model, or say how its files are read. No market in memory has them, or no answer depends on them. */
const NOT_OF_THE_MARKET = [
  "$schema",
  "title",
  "description",
  "units",
  "columns",
  "where",
  "lookups",
  "guesses",
  "gaps",
];

/** A fit writes these, so they are refereed in the observed families that lead to them. */
const FROM_A_FIT = ["smallFirms"];

/** Such as `firms.capacity` and `demand.consumers.alpha`. */
function pathsIn(value, path) {
  if (Array.isArray(value)) return value.flatMap((each) => pathsIn(each, path));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, each]) => {
    const inner = path ? `${path}.${key}` : key;
    return each === undefined ? [] : [inner, ...pathsIn(each, inner)];
  });
}

const drawn = [...COURNOT, ...LINKED, ...BERTRAND, ...OBSERVED_FAMILIES].flatMap((family) =>
  Object.keys(family.features).flatMap((name) =>
    Array.from({ length: DRAWS }, (_, draw) => drawMarket(family, [name], draw)),
  ),
);

function missingFrom(markets, declared) {
  const paths = new Set(markets.flatMap((market) => pathsIn(market, "")));
  return declared.filter((path) => !paths.has(path));
}

const under = (path, columns) => columns.map(({ name }) => `${path}.${name}`);

/** A table of points is held in the rows, and one of pairs as a matrix. */
function pathsOfTable({ shape, key, columns, into }) {
  if (shape === "points") return [`firms.${into}`];
  if (shape === "pairs") return [key];
  return under(shape === "wide" ? `demand.${key}` : key, columns);
}

test.each(KINDS)("every column and key of $name with $demand.type demand is drawn", (kind) => {
  const { columns, keys, choices, tables, calibrator } = kind;
  const assumptions = Object.entries(calibrator?.assumptions ?? {}).filter(([, use]) => typeof use === "string");
  const declared = [
    // A column that needs a key belongs to the kind that has it. The keys of demand are checked by game, below.
    ...under(
      "firms",
      columns.filter(({ needsKey }) => !needsKey),
    ),
    ...Object.keys({ ...keys, ...choices }),
    ...tables.flatMap(pathsOfTable),
    ...under("observed", calibrator?.columns ?? []),
    ...assumptions.map(([key]) => `demand.${key}`),
  ];
  expect(
    missingFrom(
      drawn.filter((market) => kindOf(market) === kind),
      declared,
    ),
  ).toEqual([]);
});

test.each(GAMES)("every key of the schema for %s is drawn", (game) => {
  const { properties } = MODEL_SCHEMAS[game];
  const heldInRows = KINDS.flatMap(({ tables }) => tables.filter(({ shape }) => shape === "points")).map(
    ({ key }) => key,
  );
  const keys = Object.keys(properties).filter(
    (key) => ![...NOT_OF_THE_MARKET, ...FROM_A_FIT, ...heldInRows].includes(key),
  );
  const inner = ["demand", "tax", "stakes", "constraints"].flatMap((key) =>
    Object.keys((properties[key].items ?? properties[key]).properties).map((name) => `${key}.${name}`),
  );
  expect(
    missingFrom(
      drawn.filter((market) => market.game === game),
      [...keys, ...inner],
    ),
  ).toEqual([]);
});
