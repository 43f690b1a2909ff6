/** A chart of one line in characters, with its bands and thresholds. */

import asciichart from "asciichart";
import { ON_A_STEP } from "../../../numeric/tolerances.js";
import { greatest, least } from "../../../numeric/vectors.js";
import { formatNumber, notationFor, rounded, writeNumber } from "../../../words/numbers.js";
import type { Line, LineChart, Xy } from "../../chart.js";
import { extentOf } from "../../chart.js";
import { evenlySpaced } from "../../selection.js";
import { labelRow, roundStep } from "./axis.js";
import { pad, widthOf } from "./width.js";

const MOST_LEVELS = 12;
const WIDEST_PLOT = 90;
const COLUMNS_PER_TICK = 10;

/** Turns data into a character's column, and into its level above the x axis. */
interface Grid {
  readonly columns: number;
  /** The highest level. */
  readonly top: number;
  column(x: number): number;
  level(y: number): number;
}

/** The level of a path in each column that it crosses. Where many points share a column, the last one counts. */
function levelsAlong(path: readonly Xy[], grid: Grid): number[] {
  const first = grid.column(path[0].x);
  const levels = [grid.level(path[0].y)];
  for (let k = 1; k < path.length; k++) {
    const a = path[k - 1];
    const b = path[k];
    const from = grid.column(a.x);
    const to = grid.column(b.x);
    for (let column = from + 1; column < to; column++) {
      levels[column - first] = grid.level(a.y + ((b.y - a.y) * (column - from)) / (to - from));
    }
    levels[to - first] = grid.level(b.y);
  }
  return levels;
}

/** asciichart draws one unbroken series, so each segment is drawn alone and laid over the others. */
function drawSegment(canvas: string[][], segment: readonly Xy[], grid: Grid): void {
  const levels = levelsAlong(segment, grid);
  const drawn = asciichart.plot([...levels, levels[levels.length - 1]], {
    min: 0,
    max: grid.top,
    height: grid.top,
    offset: 2,
    format: () => " ",
  });
  const first = grid.column(segment[0].x);
  drawn.split("\n").forEach((line, row) => {
    for (let k = 0; k < levels.length; k++) if (line[k + 2] !== " ") canvas[row][first + k] = line[k + 2];
  });
}

/** Where many points share a column, their spread is drawn: one of them alone would hide a daily cycle. */
function drawSpread(canvas: string[][], segment: readonly Xy[], grid: Grid): void {
  const levels = new Map<number, number[]>();
  for (const { x, y } of segment) {
    const column = grid.column(x);
    const found = levels.get(column) ?? [];
    found.push(grid.level(y));
    levels.set(column, found);
  }
  for (const [column, found] of levels) {
    const bottom = least(found);
    const top = greatest(found);
    if (top - bottom > 1) for (let level = bottom; level <= top; level++) canvas[grid.top - level][column] = "│";
  }
}

function drawLine({ segments, bands = [], dots = [] }: Line, grid: Grid): string[][] {
  const canvas = Array.from({ length: grid.top + 1 }, () => Array<string>(grid.columns).fill(" "));
  for (const band of bands) {
    const tops = levelsAlong(
      band.map(({ x, upTo }) => ({ x, y: upTo })),
      grid,
    );
    levelsAlong(band, grid).forEach((bottom, k) => {
      for (let level = bottom; level <= tops[k]; level++) canvas[grid.top - level][grid.column(band[0].x) + k] = "░";
    });
  }
  for (const segment of segments) {
    drawSegment(canvas, segment, grid);
    drawSpread(canvas, segment, grid);
  }
  for (const { x, y } of dots) canvas[grid.top - grid.level(y)][grid.column(x)] = "•";
  return canvas;
}

function ticksOf({ xRange: [from, to], xNames }: LineChart, columns: number): readonly number[] {
  if (xNames) {
    const widest = greatest([...xNames.values()].map(widthOf));
    return evenlySpaced([...xNames.keys()], Math.max(2, Math.floor(columns / (1.5 * widest + 4))));
  }
  if (from === to) return [from];
  const step = roundStep(to - from, columns / COLUMNS_PER_TICK);
  const first = Math.ceil(from / step - ON_A_STEP);
  const last = Math.floor(to / step + ON_A_STEP);
  return Array.from({ length: last - first + 1 }, (_, k) => rounded((first + k) * step, 12));
}

function xAxisOf(chart: LineChart, grid: Grid): string[] {
  const { xNames, rules = [], xAxis } = chart;
  const labels = ticksOf(chart, grid.columns).map((x) => ({
    column: grid.column(x),
    text: xNames?.get(x) ?? formatNumber(x, "given"),
  }));
  const line = Array<string>(grid.columns).fill("─");
  for (const { column } of labels) line[column] = "┬";
  for (const { x } of rules) line[grid.column(x)] = "▲";
  return [
    line.join(""),
    labelRow(labels, grid.columns),
    labelRow([{ column: Math.floor(grid.columns / 2), text: xAxis }], grid.columns),
  ];
}

export function drawLineChart(chart: LineChart, width: number): string[] {
  const [line] = chart.lines;
  const bounds = (line.bands ?? []).flat().flatMap(({ y, upTo }) => [y, upTo]);
  const ys = [...[...line.segments.flat(), ...(line.dots ?? [])].map(({ y }) => y), ...bounds];
  if (ys.length === 0) return [];
  const { low, high, isFlat } = extentOf(ys);
  // A constant is drawn across the middle.
  const margin = isFlat ? Math.abs(low) / 2 || 1 : 0;
  const step = roundStep(high - low + 2 * margin, MOST_LEVELS);
  const base = Math.round((low - margin) / step);
  const top = Math.round((high + margin) / step) - base;
  const heights = Array.from({ length: top + 1 }, (_, row) => (base + top - row) * step);
  const notation = notationFor(heights, "amount");
  const labels = heights.map((y) => writeNumber(y, notation));
  const indent = greatest(labels.map((label) => label.length));
  const columns = Math.min(WIDEST_PLOT, width - indent - 2);
  const [from, to] = chart.xRange;
  const grid: Grid = {
    columns,
    top,
    column: (x) => Math.round(((x - from) / (to - from || 1)) * (columns - 1)),
    level: (y) => Math.round(y / step) - base,
  };
  return [
    ...drawLine(line, grid).map((cells, row) => `${pad(labels[row], indent, "right")} ┤${cells.join("")}`),
    ...xAxisOf(chart, grid).map((text, row) => `${" ".repeat(indent)} ${row === 0 ? "└" : " "}${text}`),
  ].map((text) => text.trimEnd());
}
