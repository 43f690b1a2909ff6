/** The flags that several commands share. */
import { Args, Errors, Flags } from "@oclif/core";
import { DEFAULT_OPTIONS, type SolveOptions } from "../model/options.js";

function numberAbove(least: number, expected: string): (text: string) => Promise<number> {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (!(value > least && value < Infinity)) throw new Errors.CLIError(`"${text}" is not ${expected}.`);
    return Promise.resolve(value);
  };
}

export const anyNumber = Flags.custom<number>({ parse: numberAbove(-Infinity, "a number") });
export const positiveNumber = Flags.custom<number>({ parse: numberAbove(0, "a number above 0") });

export const modelArgument = Args.string({ required: true, description: "a model file, or a firms table alone" });

export const jsonFlag = { json: Flags.boolean({ description: "print the result as JSON" }) };

export const outputFlags = {
  ...jsonFlag,
  out: Flags.string({
    description: "write a report: .csv, .json, .md, .html or .xlsx",
    helpValue: "FILE",
    multiple: true,
    multipleNonGreedy: true,
  }),
  plants: Flags.boolean({ description: "in CSV, one row for each plant or product instead of each firm" }),
};

const input = { helpGroup: "INPUT" };

export const readFlags = {
  encoding: Flags.string({ ...input, description: "the tables' text encoding", helpValue: "NAME" }),
  sheet: Flags.string({ ...input, description: "the sheet to read from a workbook", helpValue: "NAME" }),
  decimal: Flags.option({ ...input, description: "the tables' decimal mark", options: ["point", "comma"] as const })(),
};

export const modelFlags = {
  set: Flags.string({
    description: "change the model first, as in A.capacity=40 or '*.marginal_cost*=1.1'",
    helpValue: "CHANGE",
    multiple: true,
    multipleNonGreedy: true,
  }),
  intercept: positiveNumber({ ...input, description: "Cournot demand: the price at no output", helpValue: "NUMBER" }),
  slope: positiveNumber({ ...input, description: "Cournot demand: the fall in price per unit", helpValue: "NUMBER" }),
  "cross-price": Flags.string({
    ...input,
    description: "Bertrand demand: one cross effect for every pair, or a table of them",
    helpValue: "NUMBER|FILE",
  }),
  ...readFlags,
};

const search = { helpGroup: "SEARCH" };

export const limitFlags = {
  "time-limit": positiveNumber({
    ...search,
    description: "return what was found after this long",
    helpValue: "SECONDS",
    default: DEFAULT_OPTIONS.timeLimit,
  }),
  tolerance: positiveNumber({
    ...search,
    description: "the gap accepted, as a fraction of the problem's values (1e-6 for the monotonic method)",
    helpValue: "FRACTION",
  }),
};

export const searchFlags = {
  "max-equilibria": Flags.integer({
    ...search,
    description: "list at most this many; the price range still holds all",
    helpValue: "N",
    min: 1,
    default: DEFAULT_OPTIONS.maxEquilibria,
  }),
  ...limitFlags,
  method: Flags.option({
    ...search,
    description: "response finds every equilibrium; monotonic is the paper's Algorithm 1, and finds one",
    options: ["response", "monotonic"] as const,
  })(),
  branching: Flags.option({
    ...search,
    description: "how the monotonic method splits a box",
    options: ["standard", "adaptive"] as const,
  })(),
  "no-polish": Flags.boolean({ ...search, description: "run the monotonic method with no local method's help" }),
};

interface SearchFlagValues extends Pick<SolveOptions, "tolerance" | "method" | "branching"> {
  readonly "max-equilibria"?: number;
  readonly "time-limit"?: number;
  readonly "no-polish"?: boolean;
}

export function solveOptionsFrom(flags: SearchFlagValues): SolveOptions {
  return {
    maxEquilibria: flags["max-equilibria"],
    timeLimit: flags["time-limit"],
    tolerance: flags.tolerance,
    method: flags.method,
    branching: flags.branching,
    polish: flags["no-polish"] ? false : undefined,
  };
}
