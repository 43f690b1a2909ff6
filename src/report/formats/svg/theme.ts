/** What all SVG charts share: sizes, colours, axes and legends. */
import type { PlotOptions, ScaleOptions } from "@observablehq/plot";
import { greatest } from "../../../numeric/vectors.js";
import { formatNumber, rounded } from "../../../words/numbers.js";
import { widthOf } from "../terminal/width.js";

export const WIDTH = 832;
export const FONT_SIZE = 12;
export const INK = "#1b2430";
export const GREY = "#aab3bf";
/** For text that must be read over lines. */
export const HALO = { fill: INK, stroke: "white", strokeWidth: 4 };

/** Apart in lightness as well as hue, for readers who are colour-blind or print in grey. */
const COLOURS = ["#1f63a8", "#e08214", "#1b9e77", "#c0392b", "#7b52ab", "#56b4e9", "#8c6d31", "#d873b0"];

export interface LegendEntry {
  readonly name: string;
  /** A CSS colour or gradient. */
  readonly paint: string;
}

export interface Drawing {
  readonly options: PlotOptions;
  readonly legend: readonly LegendEntry[];
}

export function colourOf(index: number): string {
  return COLOURS[index] ?? GREY;
}

/** A key to each name, in the colour of its index. One name needs none. */
export function legendOf(names: readonly string[]): LegendEntry[] {
  return names.length > 1 ? names.map((name, index) => ({ name, paint: colourOf(index) })) : [];
}

/** The margin in pixels that holds the widest of some labels, though it be in capitals. */
export function marginFor(labels: readonly string[]): number {
  return 16 + 0.7 * FONT_SIZE * Math.max(1, greatest(labels.map(widthOf)));
}

export function tickLabel(value: number): string {
  return formatNumber(rounded(value, 10), "given");
}

export function horizontalAxis(label: string): ScaleOptions {
  return { label, labelAnchor: "center", labelArrow: "none", labelOffset: 38, tickFormat: tickLabel, tickSpacing: 100 };
}

export function verticalAxis(label: string): ScaleOptions {
  return { label, labelArrow: "none", tickFormat: tickLabel, grid: true, nice: true };
}
