/** The distributions that an input can be drawn from, and the reading of one, as in `A.marginal_cost*=normal(1,0.1)`. */

import type { Change } from "../../model/changes/change.js";
import { refuse } from "../../model/changes/change.js";
import { parseValue, splitChange } from "../../model/changes/parse.js";
import { quote } from "../../model/errors/problems.js";
import { closest } from "../../model/errors/suggest.js";
import { foldKey } from "../../model/names/folding.js";
import { normalQuantile } from "../../numeric/normal-distribution.js";

export interface Uncertain extends Omit<Change, "value"> {
  /** The distribution, as it was written. */
  readonly text: string;
  /** The value below which it lies with the given probability. */
  quantile(this: void, probability: number): number;
}

interface Distribution {
  readonly parameters: readonly string[];
  readonly requirement: string;
  holds(this: void, ...values: number[]): boolean;
  quantile(this: void, probability: number, ...values: number[]): number;
}

const DISTRIBUTIONS: Readonly<Record<string, Distribution>> = {
  uniform: {
    parameters: ["low", "high"],
    requirement: "low must not be above high",
    holds: (low, high) => low <= high,
    quantile: (probability, low, high) => low + probability * (high - low),
  },
  normal: {
    parameters: ["mean", "sd"],
    requirement: "sd must not be negative",
    holds: (_, deviation) => deviation >= 0,
    quantile: (probability, mean, deviation) => mean + deviation * normalQuantile(probability),
  },
  lognormal: {
    parameters: ["median", "sd of the log"],
    requirement: "the median must be above 0, and the sd not negative",
    holds: (median, deviation) => median > 0 && deviation >= 0,
    quantile: (probability, median, deviation) => median * Math.exp(deviation * normalQuantile(probability)),
  },
  triangular: {
    parameters: ["low", "mode", "high"],
    requirement: "they must come in rising order",
    holds: (low, mode, high) => low <= mode && mode <= high,
    quantile: (probability, low, mode, high) =>
      probability * (high - low) < mode - low
        ? low + Math.sqrt(probability * (high - low) * (mode - low))
        : high - Math.sqrt((1 - probability) * (high - low) * (high - mode)),
  },
};

const usage = (name: string): string => `${name}(${DISTRIBUTIONS[name].parameters.join(",")})`;

export function parseDraw(written: string): Uncertain {
  const { value, ...head } = splitChange(written);
  const text = value.trim();
  const names = Object.keys(DISTRIBUTIONS);
  const [, word, list] = /^(\p{L}[\p{L}-]*)\s*\((.*)\)$/su.exec(text) ?? [];
  const name = names.find((each) => each === foldKey(word ?? ""));
  if (!name) {
    const meant = word && closest(word, names);
    refuse(head, {
      cause: `${quote(text)} is not a distribution.`,
      remedy: meant ? `Did you mean ${usage(meant)}?` : `Give ${names.map(usage).join(" or ")}.`,
    });
  }
  const { parameters, requirement, holds, quantile } = DISTRIBUTIONS[name];
  const parts = list.split(",");
  if (parts.length !== parameters.length)
    refuse(head, {
      cause: `${quote(text)} does not have ${parameters.length} numbers.`,
      remedy: `Write ${usage(name)}, with decimal points and no separators.`,
    });
  const values = parts.map((part) => parseValue(part, head));
  if (!values.every(Number.isFinite) || !holds(...values))
    refuse(head, {
      cause: `${quote(text)} is no distribution.`,
      remedy: `In ${usage(name)} each number is finite, and ${requirement}.`,
    });
  return { ...head, text, quantile: (probability) => quantile(probability, ...values) };
}

export function medianOf({ target, operator, quantile }: Uncertain): Change {
  return { target, operator, value: quantile(0.5) };
}
