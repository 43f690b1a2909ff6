/** The flags that several commands share. */
import * as Flags from "@oclif/core/flags";
import { GAMES } from "../../games/kinds.js";
import { LATEST_VERSION } from "../../model/market.js";
import type { SolveOptions } from "../../model/options.js";
import { DEFAULT_OPTIONS } from "../../model/options.js";
import { TIDY_ROWS } from "../../report/document.js";
import { anyNumber, countUpTo, namedText, oneOf, positiveNumber, REPEATABLE } from "./flag-types.js";

/** The headings under which the help lists flags. */
export const INPUT = { helpGroup: "Input" };
export const SEARCH = { helpGroup: "Search" };
const DEMAND = { helpGroup: "Demand, for a table alone" };
export const FITTING = { helpGroup: "For a table of shares" };

export const MERGE_FLAG = {
  merge: Flags.string({ ...REPEATABLE, helpValue: "FIRM", description: "a firm that merges; give two or more" }),
};

export const BENCHMARKS_FLAG = {
  benchmarks: Flags.boolean({ description: "for cournot, also solve the competitive market and the cartel" }),
};

export const JSON_FLAG = { json: Flags.boolean({ description: "print the result as JSON" }) };

export const REPORT_FLAGS = {
  ...JSON_FLAG,
  out: Flags.string({
    ...REPEATABLE,
    helpValue: "FILE",
    description: "write a report: .csv, .json, .md, .html or .xlsx",
  }),
};

export const OUTPUT_FLAGS = {
  ...REPORT_FLAGS,
  plants: Flags.boolean({ description: "in CSV, one row for each plant or product instead of each firm" }),
  rows: oneOf(...TIDY_ROWS)({
    helpValue: "WHAT",
    description: "in CSV, one row for each of the firms, plants, markets, links or sales",
    exclusive: ["plants"],
  }),
};

export const READ_FLAGS = {
  encoding: Flags.string({ ...INPUT, helpValue: "NAME", description: "the tables' text encoding" }),
  sheet: Flags.string({ ...INPUT, helpValue: "NAME", description: "the sheet to read from a workbook" }),
  decimal: oneOf("point", "comma")({ ...INPUT, helpValue: "point|comma", description: "the tables' decimal mark" }),
};

export const DEMAND_FLAGS = {
  intercept: positiveNumber({ ...DEMAND, helpValue: "NUMBER", description: "Cournot demand: the price at no output" }),
  slope: positiveNumber({ ...DEMAND, helpValue: "NUMBER", description: "Cournot demand: the fall in price per unit" }),
  price: positiveNumber({
    ...DEMAND,
    helpValue: "NUMBER",
    description: "Cournot demand, instead: a price on the line; with shares, the market's",
  }),
  quantity: positiveNumber({ ...DEMAND, helpValue: "NUMBER", description: "the quantity at that price" }),
  elasticity: anyNumber({
    ...DEMAND,
    helpValue: "NUMBER",
    description: "the elasticity at that price; with shares, the whole market's",
  }),
  "cross-price": Flags.string({
    ...DEMAND,
    helpValue: "NUMBER|FILE",
    description: "Bertrand demand: one cross effect for every pair, or a table of them",
  }),
};

/** With `--price` and `--elasticity`, what a table of shares is fitted with. */
export const SHARES_FLAGS = {
  game: oneOf(...GAMES)({
    ...FITTING,
    helpValue: "GAME",
    description: `${GAMES.join(" or ")}, where the other flags do not tell`,
  }),
  demand: Flags.string({
    ...FITTING,
    helpValue: "TYPE",
    description: "linear (default); for cournot, isoelastic; for bertrand, logit, nested-logit, ces or pcaids",
  }),
  "outside-share": anyNumber({
    ...FITTING,
    helpValue: "FRACTION",
    description: "for bertrand, in place of an elasticity, the share of buying nothing (default 0)",
  }),
  nesting: anyNumber({
    ...FITTING,
    helpValue: "FRACTION",
    description: "for nested logit, how alike a nest's products are",
  }),
  rest: oneOf(
    "outside",
    "small-firms",
    "nothing",
  )({
    ...FITTING,
    helpValue: "WHAT",
    description: "what shares that fall short leave out: outside (no purchase), small-firms, or nothing (rescale)",
  }),
  columns: namedText({
    ...FITTING,
    ...REPEATABLE,
    helpValue: "NAME=HEADER",
    description: "the table's own header for a column, or =FORMULA to compute it, as in margin==1-cost/price",
  }),
  where: namedText({
    ...FITTING,
    ...REPEATABLE,
    helpValue: "COLUMN=VALUE",
    description: "keep only such rows; repeat it for several values or columns",
  }),
};

/** No model file can hold these, so they are not for the commands that write one. */
export const DIVERSIONS_FLAG = {
  diversions: Flags.string({
    ...FITTING,
    helpValue: "FILE",
    description: "for linear bertrand demand, a square table: row from, column to",
  }),
};

const formatVersion = oneOf(1, LATEST_VERSION);

export const MODEL_FLAGS = {
  set: Flags.string({
    ...REPEATABLE,
    helpValue: "CHANGE",
    description: "change the model first, as in A.capacity=40 or '[fuel=gas].fuel_price*=1.5'",
  }),
  ...DEMAND_FLAGS,
  ...SHARES_FLAGS,
  ...DIVERSIONS_FLAG,
  "model-version": formatVersion({
    ...INPUT,
    helpValue: "1|2",
    description: "the format version by which a table alone is read (default 1)",
  }),
  ...READ_FLAGS,
};

const { timeLimit, maxEquilibria, tolerance } = DEFAULT_OPTIONS;

export const LIMIT_FLAGS = {
  "time-limit": positiveNumber({
    ...SEARCH,
    helpValue: "SECONDS",
    description: `return what was found after this long (default ${timeLimit})`,
  }),
  tolerance: positiveNumber({
    ...SEARCH,
    helpValue: "FRACTION",
    description: `the gap accepted, as a fraction of the problem's values (${tolerance.toExponential()} for the monotonic method)`,
  }),
};

const method = oneOf("response", "monotonic");
const branching = oneOf("standard", "adaptive");

export const SEARCH_FLAGS = {
  "max-equilibria": countUpTo(Infinity)({
    ...SEARCH,
    helpValue: "N",
    description: `list at most this many; the price range still holds all (default ${maxEquilibria})`,
  }),
  ...LIMIT_FLAGS,
  method: method({
    ...SEARCH,
    helpValue: "response|monotonic",
    description: "response finds every equilibrium; monotonic is the paper's Algorithm 1, and finds one",
  }),
  branching: branching({
    ...SEARCH,
    helpValue: "standard|adaptive",
    description: "how the monotonic method splits a box",
  }),
  "no-polish": Flags.boolean({ ...SEARCH, description: "run the monotonic method with no local method's help" }),
};

export interface SearchFlagValues extends Omit<SolveOptions, "shouldStop" | "onBox" | "polish"> {
  readonly noPolish?: boolean;
}

export function solveOptionsFrom(flags: SearchFlagValues): Omit<SolveOptions, "shouldStop" | "onBox"> {
  const { maxEquilibria, timeLimit, tolerance, method, branching, noPolish, benchmarks } = flags;
  return { maxEquilibria, timeLimit, tolerance, method, branching, benchmarks, polish: noPolish ? false : undefined };
}
