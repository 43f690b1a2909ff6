/**
 * A recipe: a model's `where`, `lookups` and `columns`, which say how its table is to be understood, so that the file
 * itself need never be edited.
 */
import type { Column } from "../../model/declarations/columns.js";
import { formulaNames } from "../../model/formula-cache.js";
import { type Layout, layoutOf } from "../headers/layout.js";
import type { Mapping } from "../headers/match-columns.js";
import type { TableSource } from "../read-options.js";

export type Value = string | number | boolean;

/** A value, any of several, or all but some. `min` and `max` are for numbers. `""` is a blank. */
export type Condition =
  Value | readonly Value[] | { readonly not?: Value | readonly Value[]; readonly min?: number; readonly max?: number };

export interface Lookup extends TableSource {
  /** The column or columns that the two tables share. */
  readonly on: string | readonly string[];
  /** Their headers in the look-up, if those differ. */
  readonly key?: string | readonly string[];
}

/** Where a column's values come from: one of `header`, `formula` and `value`, or else the header that names it. */
export interface Rule {
  readonly header?: string;
  readonly formula?: string;
  readonly value?: string | number;
  /** For the rows where that gives nothing. */
  readonly blank?: string | number | Rule;
}

export interface Recipe {
  readonly where?: Readonly<Record<string, Condition>>;
  readonly lookups?: readonly Lookup[];
  /** By our name for the column. `null` says that the file has no such column. */
  readonly columns?: Readonly<Record<string, string | null | Rule>>;
}

export function listOf<Item>(items: Item | readonly Item[] | undefined): Item[] {
  return [items ?? []].flat() as Item[];
}

export function isRule(entry: unknown): entry is Rule {
  return typeof entry === "object" && entry !== null;
}

/** Which header each column has, if the recipe says. One that is computed or constant has none. */
export function headersIn({ columns = {} }: Recipe): Mapping {
  const entries = Object.entries(columns).flatMap(([name, entry]) => {
    if (!isRule(entry)) return [[name, entry]];
    return (entry.header ?? entry.formula ?? entry.value) === undefined ? [] : [[name, entry.header ?? null]];
  });
  return Object.fromEntries(entries);
}

/** The layout of a table of firms, whose header row is also known by the words that the recipe looks for in it. */
export function layoutWith(columns: readonly Column[], recipe: Recipe): Layout {
  const words = [
    ...Object.values(recipe.columns ?? {}).flatMap(headersNamedBy),
    ...Object.keys(recipe.where ?? {}),
    ...(recipe.lookups ?? []).flatMap(({ on }) => listOf(on)),
  ];
  return { ...layoutOf(columns, words), listsFirms: true };
}

function headersNamedBy(entry: string | null | Rule): string[] {
  if (!isRule(entry)) return typeof entry === "string" ? [entry] : [];
  return [...withFallbacks(entry).flatMap(({ header }) => listOf(header)), ...namesInFormulas(entry)];
}

export function namesInFormulas(rule: Rule): string[] {
  return withFallbacks(rule).flatMap(({ formula }) => (formula === undefined ? [] : (formulaNames(formula) ?? [])));
}

/** A rule, and those that fill its blanks. */
function withFallbacks(rule: Rule): Rule[] {
  return isRule(rule.blank) ? [rule, ...withFallbacks(rule.blank)] : [rule];
}
