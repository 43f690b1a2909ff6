/** Reads a formula into a tree, by recursive descent. Nothing in it is ever run as code. */
import { InputError } from "../model/errors/input-error.js";
import {
  apply,
  constant,
  type Expression,
  maximum,
  power,
  product,
  sumOf,
  times,
  variable,
  withNames,
} from "./expression.js";

/** The characters shown on each side of a fault. */
const EXCERPT = { before: 40, after: 30 };

const FORMULA_LIMITS = { length: 100_000, depth: 100 } as const;

const negative = (operand: Expression): Expression => times(-1, operand);

const OF_ONE = new Map<string, (operand: Expression) => Expression>([
  ["ln", (operand) => apply("ln", operand)],
  ["log", (operand) => apply("ln", operand)],
  ["exp", (operand) => apply("exp", operand)],
  ["sqrt", (operand) => power(operand, constant(0.5))],
]);

const OF_SEVERAL = new Map<string, (left: Expression, right: Expression) => Expression>([
  ["max", maximum],
  ["min", (left, right) => negative(maximum(negative(left), negative(right)))],
]);

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const SPACE = /\s*/y;

interface ParseOptions {
  /** Whether a name may be used. By default any may. */
  readonly isKnown?: (name: string) => boolean;
}

export function parseFormula(text: string, options: ParseOptions = {}): Expression {
  return new Parser(text, options).formula();
}

/** Parses a valid formula in `x1 … xn`, which become the variables 0 to n − 1. */
export function parseInVariables(text: string): Expression {
  return withNames(parseFormula(text), (name) => variable(Number(name.slice(1)) - 1));
}

class Parser {
  private readonly text: string;
  private readonly options: ParseOptions;
  private at = 0;

  constructor(text: string, options: ParseOptions) {
    this.text = text;
    this.options = options;
  }

  formula(): Expression {
    if (this.text.length > FORMULA_LIMITS.length) {
      this.fail(`is longer than the limit of ${FORMULA_LIMITS.length} characters`, "Shorten it.");
    }
    const expression = this.sum(0);
    if (this.at < this.text.length) this.failAfterValue();
    return expression;
  }

  private sum(depth: number): Expression {
    const terms = [this.product(depth)];
    for (let sign = this.symbol("+-−"); sign; sign = this.symbol("+-−")) {
      terms.push(times(sign === "+" ? 1 : -1, this.product(depth)));
    }
    return sumOf(terms);
  }

  private product(depth: number): Expression {
    let left = this.signed(depth);
    for (let operator = this.symbol("*/"); operator; operator = this.symbol("*/")) {
      depth++;
      const right = this.signed(depth);
      left = operator === "*" ? product(left, right) : quotient(left, right);
    }
    return left;
  }

  /** `^` binds tighter than a sign on its left, and to the right: `-q^2` is `-(q^2)`, and `2^-q` is allowed. */
  private signed(depth: number): Expression {
    if (depth > FORMULA_LIMITS.depth) {
      this.fail(`nests deeper than the limit of ${FORMULA_LIMITS.depth} levels`, "Simplify it.");
    }
    const sign = this.symbol("+-−");
    if (sign) return times(sign === "+" ? 1 : -1, this.signed(depth + 1));
    const base = this.value(depth);
    return this.symbol("^") ? power(base, this.signed(depth + 1)) : base;
  }

  private value(depth: number): Expression {
    if (this.symbol("(")) return this.closed(this.sum(depth + 1));
    const start = this.at;
    const digits = this.match(NUMBER);
    if (digits && !Number.isFinite(Number(digits))) this.fail("has too large a number", "Use other units.", start);
    if (digits) return constant(Number(digits));
    const name = this.match(NAME);
    if (!name) this.fail("lacks a value", "Put a number, a name or a bracket there.");
    if (this.symbol("(")) return this.call(name, start, depth);
    if (this.options.isKnown?.(name) === false) {
      const remedy = "A cost formula may use q and its row's columns; other formulas use x1, x2 and so on, one a row.";
      this.fail(`has the unknown name "${name}"`, remedy, start);
    }
    return { kind: "name", name };
  }

  private call(name: string, start: number, depth: number): Expression {
    const ofOne = OF_ONE.get(name.toLowerCase());
    if (ofOne) return ofOne(this.closed(this.sum(depth + 1)));
    const ofSeveral = OF_SEVERAL.get(name.toLowerCase());
    if (!ofSeveral) {
      this.fail(`has the unknown function "${name}"`, "Use ln, log, exp, sqrt, min or max, or * to multiply.", start);
    }
    // Each further argument nests the tree one level deeper.
    let level = depth + 1;
    let result = this.sum(level);
    if (!this.symbol(",")) this.fail(`gives ${name} only one value`, "Give two or more, with commas between.");
    do {
      level++;
      result = ofSeveral(result, this.sum(level));
    } while (this.symbol(","));
    return this.closed(result);
  }

  private closed(inside: Expression): Expression {
    if (this.symbol(")")) return inside;
    return this.at < this.text.length ? this.failAfterValue() : this.fail("lacks a closing bracket", "Add one.");
  }

  private symbol(choices: string): string | undefined {
    this.match(SPACE);
    return this.at < this.text.length && choices.includes(this.text[this.at]) ? this.text[this.at++] : undefined;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private failAfterValue(): never {
    const next = Array.from(this.text.slice(this.at, this.at + 2))[0] ?? " ";
    if (next === ")") this.fail("closes a bracket that was not opened", "Remove it, or open one.");
    if (next === ",") this.fail("has a stray comma", "Write decimals with a point; only min and max take a list.");
    if (/[\p{L}\d(.]/u.test(next)) this.fail("lacks an operator", "Write * to multiply, as in 2*q.");
    this.fail(`has the unexpected character "${next}"`, "The operators are + - * / and ^.");
  }

  private fail(fault: string, remedy: string, at = this.at): never {
    const from = Math.max(0, at - EXCERPT.before);
    const excerpt = this.text.slice(from, at + EXCERPT.after).replaceAll(/\s/g, " ");
    const display = `\n    ${excerpt}\n    ${" ".repeat(at - from)}^\n`;
    throw new InputError({ cause: `The formula ${fault} at character ${at + 1}:${display}`, remedy });
  }
}

function quotient(left: Expression, right: Expression): Expression {
  if (left.kind === "number" && right.kind === "number") return constant(left.value / right.value);
  return product(left, power(right, constant(-1)));
}
