/** How a search that looks for every solution talks to whoever wants them. */
import { contains, type Interval, midpoint, widen, width } from "../numeric/interval.js";
import { branchReduceBound, type Control, type Corners, type Parts } from "./loop.js";

/** A part of the search space. */
export interface Region {
  /** The range of the sum of the variables, where the search tracks it. */
  readonly total: Interval | null;
  corners(): Corners;
}

/** A `solution` solves the MVI but for rounding. A `candidate` meets necessary conditions only. */
export type Standing = "solution" | "candidate";

export interface Collector {
  offer(point: number[], standing: Standing): void;
  /** Extreme points of a convex set whose points all have that standing. Its box stays open unless they count as one. */
  offerFamily(points: number[][], standing: Standing): "solved" | "open";
  /** Once it has enough solutions, a collector may have no use for a region, or want a `narrower` range of its total. */
  interest(region: Region): "all" | "narrower" | "none";
}

export interface Ending {
  readonly boxes: number;
  /** Every solution that was not offered lies in one of these. */
  readonly open: readonly Region[];
}

export interface RegionalParts<Box> extends Parts<Box> {
  readonly root: Box;
  region(box: Box): Region;
}

export function searchAll<Box>(parts: RegionalParts<Box>, control: Control): Ending {
  const { boxes, open } = branchReduceBound(parts.root, parts, control);
  return { boxes, open: open.map((box) => parts.region(box)) };
}

/** The point that stands for a tiny range. A term can jump at a corner, so a range that holds one means that corner. */
export function pointIn(range: Interval, corners: readonly number[]): number {
  const near = widen(range, width(range));
  return corners.find((x) => contains(near, x)) ?? midpoint(range);
}
