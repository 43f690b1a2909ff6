/** A step chart in SVG: the merit order, with the price across it. */

import * as Plot from "@observablehq/plot";
import { groupedBy } from "../../../model/rows.js";
import { formatNumber, rounded } from "../../../words/numbers.js";
import type { Step, StepChart } from "../../chart.js";
import type { Drawing } from "./theme.js";
import { colourOf, HALO, horizontalAxis, INK, legendOf, marginFor, verticalAxis } from "./theme.js";

/** With more steps than this, each is too thin to point at. */
const MOST_OUTLINED = 100;
/** A few dear plants must not flatten the rest, so none is drawn above so many times the price. */
const TALLEST = 3;
/** Nor may a free plant vanish: it is drawn at the price over this. */
const SHORTEST_DIVISOR = 60;
const IDLE_OPACITY = 0.28;
/** In pixels, so that no two labels meet where their levels do. */
const LABEL_INDENT = 150;

/** The used or the idle part of a step, as high as it is drawn. */
interface Block extends Step {
  readonly top: number;
  readonly paint: string | undefined;
}

function outlinedBlocks(blocks: readonly Block[], fillOpacity: number): Plot.Markish {
  return Plot.rect(blocks, {
    x1: "from",
    x2: "to",
    y1: 0,
    y2: "top",
    fill: "paint",
    fillOpacity,
    title: ({ name, group, height }: Block) => `${name} (${group}): ${formatNumber(height)}`,
    stroke: "white",
    strokeWidth: 0.5,
  });
}

/** Each group's blocks as one shape, which is far quicker to draw. */
function mergedBlocks(blocks: readonly Block[], fillOpacity: number): Plot.Markish {
  return Array.from(groupedBy(blocks, ({ group }) => group).values(), (own) => {
    const outline = own.flatMap(({ from, to, top }, k) => [
      ...(own[k - 1]?.to === from ? [] : [[from, 0]]),
      [from, top],
      [to, top],
      ...(own[k + 1]?.from === to ? [] : [[to, 0]]),
    ]);
    return Plot.line(outline, { fill: own[0].paint, fillOpacity, stroke: "none", shapeRendering: "crispEdges" });
  });
}

function blockMarks({ steps, groups, level }: StepChart, ceiling: number): Plot.Markish[] {
  const paints = new Map(groups.map((group, index) => [group, colourOf(index)]));
  const floor = Math.abs(level.y) / SHORTEST_DIVISOR;
  const whole = steps.map((step) => ({
    ...step,
    top: step.height < 0 ? step.height : Math.min(ceiling, Math.max(step.height, floor)),
    paint: paints.get(step.group),
  }));
  const hasWidth = ({ from, to }: Block): boolean => from < to;
  const idle = whole.map((block) => ({ ...block, from: block.usedTo })).filter(hasWidth);
  const used = whole.map((block) => ({ ...block, to: block.usedTo })).filter(hasWidth);
  const draw = steps.length <= MOST_OUTLINED ? outlinedBlocks : mergedBlocks;
  return [draw(idle, IDLE_OPACITY), draw(used, 1)];
}

export function stepPlot(chart: StepChart): Drawing {
  const { steps, groups, level, others = [], xAxis, yAxis } = chart;
  const ceiling = level.y > 0 ? TALLEST * level.y : Infinity;
  const lastClipped = steps.filter(({ height }) => height > ceiling).slice(-1);
  const above = { ...HALO, dy: -9 };
  return {
    legend: legendOf(groups),
    options: {
      height: 360,
      marginRight: 36,
      marginTop: 32,
      marginBottom: 44,
      marginLeft: marginFor([formatNumber(rounded(level.y, 2))]) + 16,
      x: horizontalAxis(xAxis),
      y: verticalAxis(yAxis),
      color: { type: "identity" },
      marks: [
        ...blockMarks(chart, ceiling),
        Plot.ruleY([0]),
        Plot.ruleY(others, { y: "y", stroke: INK, strokeOpacity: 0.6, strokeDasharray: "1 3" }),
        ...others.map((other, k) =>
          Plot.text([other], { y: "y", text: "label", frameAnchor: "left", dx: LABEL_INDENT * (k + 1), ...above }),
        ),
        Plot.ruleY([level.y], { stroke: INK, strokeDasharray: "5 3" }),
        Plot.text([level], { y: "y", text: "label", frameAnchor: "left", dx: 6, fontWeight: 600, ...above }),
        Plot.text(lastClipped, {
          x: "to",
          y: ceiling,
          text: ({ height }: Step) => `rises to ${formatNumber(height)}`,
          textAnchor: "end",
          ...above,
        }),
      ],
    },
  };
}
