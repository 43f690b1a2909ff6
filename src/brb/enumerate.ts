/**
 * The search for every solution, and the one rule by which a box may leave it: only with a proof.
 *
 * Parts prove a box empty in `reduce`. Of any other box they only report what they found, and `decide` says whether
 * that settles it. A box that is not settled stays open, and makes the result incomplete.
 */

import type { Interval } from "../numeric/interval.js";
import { contains, exactly, midpoint, widen, width } from "../numeric/interval.js";
import { sum } from "../numeric/vectors.js";
import type { Collector, Region, Standing } from "./collector.js";
import type { Control, Corners, Parts, Verdict } from "./loop.js";
import { branchReduceBound } from "./loop.js";

/**
 * The points of the box that meet the conditions, exact but for rounding: none, one, or the vertices of a continuum.
 */
export interface Exact {
  readonly vertices: number[][];
}

/** Any point of the box that meets the conditions lies within corners that cannot be brought closer. */
export interface Enclosure extends Corners {
  /** Points between the corners that are worth testing. */
  readonly samples: number[][];
  /** The most by which the gain from any one deviation can differ between two points within the corners. */
  readonly leeway: number;
}

/** `unresolved`: the box can be neither solved nor split. */
export type Finding = Exact | Enclosure | "split" | "unresolved";

export interface EnumeratingParts<Box> extends Pick<Parts<Box>, "reduce" | "corners"> {
  readonly root: Box;
  /** Of the points that meet its conditions. */
  readonly standing: Standing;
  /** Feasible points at which its conditions have no meaning, so that no box would lead to them. */
  readonly singularPoints?: readonly number[][];
  examine(box: Box): Finding;
  /** `wantsNarrower` says whether the collector would rather have the total split than anything else. */
  branch(box: Box, wantsNarrower: () => boolean): Box[];
  /** The range of the sum of the variables, where it is tracked. */
  total(box: Box): Interval | null;
}

export interface Ending {
  readonly boxes: number;
  /** Every solution that the collector did not keep lies in one of these. */
  readonly open: readonly Region[];
}

export function enumerate<Box>(parts: EnumeratingParts<Box>, collector: Collector, control: Control): Ending {
  const regionOf = (box: Box): Region => ({ total: parts.total(box), corners: () => parts.corners(box) });
  const unsettled = (parts.singularPoints ?? []).filter((point) => collector.judge(point) === "unknown");
  const { boxes, open } = branchReduceBound(
    parts.root,
    {
      reduce: (box) => parts.reduce(box),
      inspect: (box) =>
        collector.interest(regionOf(box)) === "none" ? "open" : decide(parts.examine(box), parts.standing, collector),
      branch: (box) => parts.branch(box, () => collector.interest(regionOf(box)) === "narrower"),
      corners: (box) => parts.corners(box),
    },
    control,
  );
  const atPoint = (point: number[]): Region => ({
    total: exactly(sum(point)),
    corners: () => ({ lower: point, upper: point }),
  });
  return { boxes, open: [...open.map(regionOf), ...unsettled.map(atPoint)] };
}

function decide(finding: Finding, standing: Standing, collector: Collector): Verdict {
  if (finding === "split") return "split";
  if (finding === "unresolved") return "undecided";
  if ("vertices" in finding) return decideExact(finding, standing, collector);
  // A sample speaks for its whole box only if all of the box counts as that point, or the deviation that refutes the
  // sample gains too much to be undone anywhere in the box. Being small is no proof.
  const { samples, lower, upper, leeway } = finding;
  let isRefuted = false;
  for (const sample of samples) {
    const judgement = collector.judge(sample, leeway);
    if (judgement === "kept") {
      return collector.areSame(sample, lower) && collector.areSame(sample, upper) ? "solved" : "undecided";
    }
    isRefuted ||= judgement === "refuted";
  }
  return isRefuted ? "solved" : "undecided";
}

function decideExact({ vertices }: Exact, standing: Standing, collector: Collector): Verdict {
  const [point] = vertices;
  if (!point) return "solved";
  if (!vertices.every((other) => other === point || collector.areSame(point, other))) {
    collector.noteFamily(vertices, standing);
    return "open";
  }
  // If what should be a solution is refuted, the search and the certificate disagree, and nothing is proven.
  const judgement = collector.judge(point);
  return judgement === "kept" || (judgement === "refuted" && standing === "candidate") ? "solved" : "undecided";
}

/** The point that stands for a tiny range. A term can jump at a corner, so a range that holds one means that corner. */
export function pointIn(range: Interval, corners: readonly number[], otherwise = midpoint(range)): number {
  const near = widen(range, width(range));
  return corners.find((x) => contains(near, x)) ?? otherwise;
}
