/** The flags that several commands share. Each value takes its flag's name, in camel case. */
import { InvalidArgumentError, Option } from "commander";
import { LATEST_VERSION } from "../model/market.js";
import type { SolveOptions } from "../model/options.js";
import { DEFAULT_OPTIONS } from "../model/options.js";
import { TIDY_ROWS } from "../report/document.js";

type Parser<Value> = (text: string, earlier: Value | undefined) => Value;

/** A second value would replace the first in silence. */
function once<Value>(parse: (text: string) => Value): Parser<Value> {
  return (text, earlier) => {
    if (earlier !== undefined) throw new InvalidArgumentError("The flag can be given only once.");
    return parse(text);
  };
}

function numberThat(holds: (value: number) => boolean, expected: string): Parser<number> {
  return once((text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (!Number.isFinite(value) || !holds(value)) throw new InvalidArgumentError(`"${text}" is not ${expected}.`);
    return value;
  });
}

export const anyText = once(String);
export const anyNumber = numberThat(() => true, "a number");
export const positiveNumber = numberThat((value) => value > 0, "a number above 0");
export const repeated: Parser<string[]> = (text, earlier = []) => [...earlier, text];

/** Collects `NAME=TEXT` by name. */
export const namedTexts: Parser<Record<string, string[]>> = (text, earlier = {}) => {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError(`"${text}" has no name before an = sign.`);
  return { ...earlier, [name]: [...(Object.hasOwn(earlier, name) ? earlier[name] : []), value] };
};

export function countUpTo(most: number): Parser<number> {
  const expected = most < Infinity ? `a whole number from 1 to ${most}` : "a whole number above 0";
  return numberThat((value) => Number.isInteger(value) && value >= 1 && value <= most, expected);
}

function oneOf<Choice extends string | number>(...choices: Choice[]): Parser<Choice> {
  return once((text) => {
    const chosen = choices.find((choice) => String(choice) === text);
    if (chosen === undefined) throw new InvalidArgumentError(`"${text}" is not ${choices.join(" or ")}.`);
    return chosen;
  });
}

export function flag<Value>(usage: string, description: string, parse?: Parser<Value>): Option {
  const option = new Option(usage, description);
  return parse ? option.argParser(parse) : option;
}

/** Flags that the help lists under one heading. */
export function group(heading: string, ...flags: Option[]): Option[] {
  return flags.map((each) => each.helpGroup(`${heading}:`));
}

export const MODEL_ARGUMENT = { MODEL: "a model file, or a firms table alone; - reads what is piped in" };

export const MERGE_FLAG = flag("--merge <FIRM>", "a firm that merges; give two or more", repeated);
export const BENCHMARKS_FLAG = flag("--benchmarks", "for cournot, also solve the competitive market and the cartel");
export const JSON_FLAG = flag("--json", "print the result as JSON");
export const REPORT_FLAGS = [
  JSON_FLAG,
  flag("--out <FILE>", "write a report: .csv, .json, .md, .html or .xlsx", repeated),
];
export const OUTPUT_FLAGS = [
  ...REPORT_FLAGS,
  flag("--plants", "in CSV, one row for each plant or product instead of each firm"),
  flag(
    "--rows <WHAT>",
    "in CSV, one row for each of the firms, plants, markets, links or sales",
    oneOf(...TIDY_ROWS),
  ).conflicts("plants"),
];

export const READ_FLAGS = group(
  "Input",
  flag("--encoding <NAME>", "the tables' text encoding", anyText),
  flag("--sheet <NAME>", "the sheet to read from a workbook", anyText),
  flag("--decimal <point|comma>", "the tables' decimal mark", oneOf("point", "comma")),
);

export const DEMAND_FLAGS = group(
  "Demand, for a table alone",
  flag("--intercept <NUMBER>", "Cournot demand: the price at no output", positiveNumber),
  flag("--slope <NUMBER>", "Cournot demand: the fall in price per unit", positiveNumber),
  flag("--price <NUMBER>", "Cournot demand, instead: a price on the line", positiveNumber),
  flag("--quantity <NUMBER>", "the quantity at that price", positiveNumber),
  flag("--elasticity <NUMBER>", "the elasticity at that price", anyNumber),
  flag("--cross-price <NUMBER|FILE>", "Bertrand demand: one cross effect for every pair, or a table of them", anyText),
);

export const MODEL_FLAGS = [
  flag("--set <CHANGE>", "change the model first, as in A.capacity=40 or '[fuel=gas].fuel_price*=1.5'", repeated),
  ...DEMAND_FLAGS,
  ...group(
    "Input",
    flag(
      "--model-version <1|2>",
      "the format version by which a table alone is read (default 1)",
      oneOf(1, LATEST_VERSION),
    ),
  ),
  ...READ_FLAGS,
];

const { timeLimit, maxEquilibria, tolerance } = DEFAULT_OPTIONS;

export const LIMIT_FLAGS = group(
  "Search",
  flag("--time-limit <SECONDS>", `return what was found after this long (default ${timeLimit})`, positiveNumber),
  flag(
    "--tolerance <FRACTION>",
    `the gap accepted, as a fraction of the problem's values (${tolerance.toExponential()} for the monotonic method)`,
    positiveNumber,
  ),
);

export const SEARCH_FLAGS = group(
  "Search",
  flag(
    "--max-equilibria <N>",
    `list at most this many; the price range still holds all (default ${maxEquilibria})`,
    countUpTo(Infinity),
  ),
  ...LIMIT_FLAGS,
  flag(
    "--method <response|monotonic>",
    "response finds every equilibrium; monotonic is the paper's Algorithm 1, and finds one",
    oneOf("response", "monotonic"),
  ),
  flag("--branching <standard|adaptive>", "how the monotonic method splits a box", oneOf("standard", "adaptive")),
  flag("--no-polish", "run the monotonic method with no local method's help"),
);

export type SearchFlagValues = Omit<SolveOptions, "shouldStop" | "onBox">;

export function solveOptionsFrom(flags: SearchFlagValues): SearchFlagValues {
  const { maxEquilibria, timeLimit, tolerance, method, branching, polish, benchmarks } = flags;
  // The parser makes `polish` true unless it is turned off, but the library must not take that for a choice.
  return {
    maxEquilibria,
    timeLimit,
    tolerance,
    method,
    branching,
    benchmarks,
    polish: polish === false ? false : undefined,
  };
}
