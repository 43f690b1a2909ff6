/** Parses the text of a change, and of a sweep's axis. */
import { sum } from "../../numeric/vectors.js";
import { InputError } from "../errors/input-error.js";
import { quote } from "../errors/problems.js";
import { LIMITS, pastLimit } from "../size-limits.js";
import { type Change, refuse } from "./change.js";

export interface Axis extends Omit<Change, "value"> {
  readonly values: number[];
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const UNLIMITED = /^(inf|infinity|unlimited)$/i;

const TAKES_WORDS = /\.(conduct|leader)$|^(trading|demand\.rest)$/i;
const TAKES_NAME = /^(.*?\.(?:firm|owner|company)|lines\..+?\.(?:from|to))\s*=(.*)$/is;
/** The targets that are fractions, and so may be given in percent. */
const TAKES_PERCENT = /^(cover|stakes\..*|.*\.(share|revenue_share|margin|outsideShare))$/i;

/** `TARGET=VALUE`, `TARGET*=FACTOR` or `TARGET+=AMOUNT`. */
export function parseChange(text: string): Change {
  const [, target, name] = TAKES_NAME.exec(text) ?? [];
  if (name !== undefined) return { target: target.trim(), operator: "=", value: name.trim() };
  const { value, ...head } = splitChange(text);
  const isWord = TAKES_WORDS.test(head.target) && /^\s*\p{L}/u.test(value);
  return { ...head, value: isWord ? value.trim() : parseValue(value, head) };
}

/** A change whose value is a list `10,20,50` or an inclusive range `FROM:TO:STEP`. A list may hold ranges. */
export function parseAxis(text: string): Axis {
  const { value, ...head } = splitChange(text);
  const sequences = value.split(",").map((item) => parseSequence(item, head));
  const count = sum(sequences.map((sequence) => sequence.count));
  if (!(count <= LIMITS.sweepPoints)) {
    refuse(head, { cause: pastLimit(count, "points", LIMITS.sweepPoints), remedy: "Take larger steps." });
  }
  return {
    ...head,
    values: sequences.flatMap((sequence) => Array.from({ length: sequence.count }, (_, k) => sequence.at(k))),
  };
}

/** Splits at the last `=`, since a name may hold one. */
export function splitChange(text: string): Omit<Change, "value"> & { value: string } {
  const at = text.lastIndexOf("=");
  const operator = operatorEnding(text.slice(0, at + 1));
  const target = text.slice(0, at + 1 - operator.length).trim();
  if (at < 0 || target === "" || /[-/]$/.test(target)) {
    const remedy = "Write TARGET=VALUE, TARGET*=FACTOR or TARGET+=AMOUNT, as in A.capacity=40.";
    throw new InputError({ cause: `${quote(text)} is not a change.`, remedy });
  }
  return { target, operator, value: text.slice(at + 1) };
}

/** The operator that a text ends in, or else `=`. */
export function operatorEnding(text: string): Change["operator"] {
  if (text.endsWith("*=")) return "*=";
  return text.endsWith("+=") ? "+=" : "=";
}

export function parseValue(text: string, head: Pick<Change, "target">): number {
  const plain = text.trim().replace("−", "-");
  if (NUMBER.test(plain)) return Number(plain);
  if (UNLIMITED.test(plain)) return Infinity;
  const percent = plain.endsWith("%") && NUMBER.test(plain.slice(0, -1)) && !/e/i.test(plain);
  if (percent && TAKES_PERCENT.test(head.target)) return Number(`${plain.slice(0, -1)}e-2`);
  if (percent && /^tax\.rate$/i.test(head.target))
    refuse(head, {
      cause: "The rate is an amount per unit.",
      remedy: `For a tax on the price, write tax.share=${plain}.`,
    });
  const remedy = /[,:]/.test(plain)
    ? "Give one number, with a decimal point and no separators. Lists and ranges are for --vary."
    : "Write it like 40, 0.9 or 1e-3, or inf for no limit.";
  return refuse(head, { cause: `${quote(plain)} is not a number.`, remedy });
}

/** One value or a range of them, which can be counted before it takes any memory. */
interface Sequence {
  readonly count: number;
  at(index: number): number;
}

function parseSequence(text: string, head: Pick<Change, "target">): Sequence {
  if (/^0\d\d$/.test(text)) {
    const remedy = "Commas separate the values: write 1000, not 1,000.";
    refuse(head, { cause: `${quote(text)} looks like part of a number with a thousands separator.`, remedy });
  }
  const numbers = text.split(":").map((part) => parseValue(part, head));
  if (numbers.length === 1) return { count: 1, at: () => numbers[0] };
  const [from, to, step] = numbers;
  if (numbers.length !== 3 || !numbers.every(Number.isFinite) || step === 0 || (step < 0 && to > from)) {
    const remedy = "Write FROM:TO:STEP, with a step that leads from one to the other, as in 0:50:10.";
    refuse(head, { cause: `${quote(text.trim())} is not a range.`, remedy });
  }
  return range(from, to, Math.abs(step));
}

/** Counts in units of the last decimal place, so that 0:1:0.1 holds 0.3 and ends at 1. */
function range(from: number, to: number, step: number): Sequence {
  const places = Math.max(...[from, to, step].map(decimalPlaces));
  const first = toUnits(from, places);
  const last = toUnits(to, places);
  const stride = toUnits(step, places);
  const direction = last < first ? -1n : 1n;
  return {
    count: Number((direction * (last - first)) / stride) + 1,
    at: (index) => Number(`${first + direction * BigInt(index) * stride}e${-places}`),
  };
}

function decimalPlaces(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return (digits.split(".")[1]?.length ?? 0) - Number(exponent);
}

/** value × 10^places, exactly. */
function toUnits(value: number, places: number): bigint {
  const digits = value.toExponential().split("e")[0].replace(".", "");
  return BigInt(digits) * 10n ** BigInt(places - decimalPlaces(value));
}
