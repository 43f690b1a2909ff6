/** The largest inputs accepted. Each is far above real use, and is checked before the memory it guards is taken. */

export const LIMITS = {
  /** A table, or the unpacked parts of a workbook. */
  tableBytes: 128 * 2 ** 20,
  /** A model or scenario file. */
  documentBytes: 8 * 2 ** 20,
  /** As many as a spreadsheet has. */
  rows: 2 ** 20,
  columns: 16_384,
  cells: 20_000_000,
  /** Products in a table of cross effects or diversions. */
  matrixSize: 3_000,
  constraints: 1_000,
  /** Linked markets; the lines between them; and their routes, hubs or pairs of a firm and a market. */
  markets: 10_000,
  lines: 20_000,
  links: 200_000,
  /** Variables of a bare MVI. */
  variables: 1_000,
  sweepPoints: 1_000_000,
  /** Keeps the product of any three inputs finite. */
  magnitude: 1e100,
  /** Problems listed in one error. */
  problems: 20,
} as const;

/** The cause of a refusal, such as "There are 2,000 constraints, and the limit is 1,000." */
export function pastLimit(count: number, things: string, limit: number): string {
  return `There are ${count.toLocaleString("en-US")} ${things}, and the limit is ${limit.toLocaleString("en-US")}.`;
}
