/** A heat map in characters. */

import { greatest } from "../../../numeric/vectors.js";
import { formatNumber } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { HeatMap } from "../../chart.js";
import { extentOf } from "../../chart.js";
import { distinct, evenlySpaced } from "../../selection.js";
import { labelRow } from "./axis.js";
import { pad, wrap } from "./width.js";

const SHADES = ["·", "░", "▒", "▓", "█"];
const MOST_ROWS = 15;
const WIDEST_CELL = 8;

export function drawHeatMap({ cells, xAxis, yAxis }: HeatMap, width: number): string[] {
  const values = cells.flatMap(({ value }) => value ?? []);
  if (values.length === 0) return [];
  const { low, high, isFlat } = extentOf(values);
  const span = isFlat ? Infinity : high - low;
  const ys = evenlySpaced(distinct(cells.map(({ y }) => y)), MOST_ROWS).toReversed();
  const indent = greatest(ys.map((y) => formatNumber(y).length));
  const room = width - indent - 2;
  const xs = evenlySpaced(distinct(cells.map(({ x }) => x)), room);
  const cellWidth = Math.min(WIDEST_CELL, Math.floor(room / xs.length));
  const drawn = new Map(
    cells.map(({ x, y, value, mark }) => {
      const shade = value === null ? " " : SHADES[Math.round(((value - low) / span) * (SHADES.length - 1))];
      return [`${x} ${y}`, mark.padEnd(cellWidth, shade)];
    }),
  );
  const labels = xs.map((x, index) => ({
    column: index * cellWidth + Math.floor(cellWidth / 2),
    text: formatNumber(x),
  }));
  const key = `${formatNumber(low)} ${SHADES.join("")} ${formatNumber(high)}`;
  return [
    ...ys.map(
      (y) =>
        `${pad(formatNumber(y), indent, "right")} ┤${xs.map((x) => drawn.get(`${x} ${y}`) ?? " ".repeat(cellWidth)).join("")}`,
    ),
    " ".repeat(indent + 2) + labelRow([labels[labels.length - 1], ...labels], room),
    ...wrap(printable(`Across: ${xAxis}. Up: ${yAxis}. Shades: ${key}`), width),
  ].map((line) => line.trimEnd());
}
