/** A report as words, tables and charts, in no particular format. Each verb's folder builds one, and `formats/` renders it. */
import type { Model } from "../games/kinds.js";
import type { Warning } from "../model/solution.js";
import type { Chart } from "./chart.js";
import type { Dataset, Table } from "./table.js";

/** A named number, such as the price. */
export interface Fact {
  readonly label: string;
  readonly value: number;
  readonly unit?: string;
}

export type Block =
  | { readonly type: "text" | "note" | "code"; readonly text: string }
  | { readonly type: "list"; readonly items: readonly string[] }
  | { readonly type: "facts"; readonly facts: readonly Fact[] }
  | Table
  | Chart;

export interface Section {
  readonly heading?: string;
  readonly blocks: readonly Block[];
}

/** `glance` suits a screen. `full` adds what a reader with a page in hand expects, such as charts. */
export type Depth = "glance" | "full";

export const NETWORK_ROWS = ["markets", "links", "sales"] as const;
/** What a tidy table has a row for. `plants` serves for products too. */
export const TIDY_ROWS = ["firms", "plants", ...NETWORK_ROWS] as const;
export type TidyRows = (typeof TIDY_ROWS)[number];

/** The parts that take work are functions, so that a format pays only for those it shows. */
export interface Report {
  readonly title: string;
  readonly model: Model;
  /** How the markets that were solved differ from the model. */
  readonly variations?: readonly string[];
  /** The answer in words, the verdict first. */
  readonly finding: readonly string[];
  readonly warnings: readonly Warning[];
  /** The evidence for the finding. */
  readonly certificate: readonly string[];
  readonly sections: (depth: Depth) => Section[];
  /** The one tidy table that stands for the result. */
  readonly tidy: (rows: TidyRows) => Dataset;
  /** Every number of the result, as the sheets of a workbook. */
  readonly sheets: () => Dataset[];
}

export function text(sentence: string): Block {
  return { type: "text", text: sentence };
}

export function note(sentence: string): Block {
  return { type: "note", text: sentence };
}

/** Null if there are no items. */
export function list(items: readonly string[]): Block | null {
  return items.length > 0 ? { type: "list", items } : null;
}

type Optional<T> = T | false | null | undefined;

/** Leaves out the parts that do not apply. */
export function present<T>(parts: readonly Optional<T>[]): T[] {
  return parts.filter((part): part is T => Boolean(part));
}

/** A section of the blocks that apply, or none if there is nothing to show. */
export function section(heading: string | undefined, ...blocks: Optional<Block>[]): Section[] {
  const shown = present(blocks).filter((block) => block.type !== "table" || block.rows.length > 0);
  return shown.length > 0 ? [{ heading, blocks: shown }] : [];
}

/** The warnings that the finding has not given already. */
export function furtherWarnings({ warnings, finding }: Report): Warning[] {
  return warnings.filter(
    ({ message }) => !finding.some((paragraph) => paragraph.includes(message.replace(/^(Before|After): /, ""))),
  );
}
