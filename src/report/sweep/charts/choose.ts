/** The charts that suit a sweep: heat maps over two axes, and otherwise lines. */
import { movingAxes } from "../../../analysis/sweep/plan.js";
import type { Axis } from "../../../model/changes/parse.js";
import { least } from "../../../numeric/vectors.js";
import type { Chart, HeatMap } from "../../chart.js";
import { type Depth, present } from "../../document.js";
import { dimensionsOf, type Measures, measureFields } from "../../shared/fields.js";
import type { SubjectOf } from "../../subject.js";
import { type Field, headerWithUnit } from "../../table.js";
import { axisName } from "../axis-name.js";
import { type PointSummary, valuesOf } from "../point-summary.js";
import { lineCharts } from "./line-charts.js";
import { alongSoleTarget, alongTarget, inOwnOrder } from "./x-axis.js";

const MARKS: Readonly<Record<PointSummary["status"], string>> = {
  unique: "",
  multiple: "*",
  found: "?",
  local: "?",
  undecided: "?",
  none: "x",
  infeasible: "x",
  invalid: "x",
};

const MARK_MEANINGS = {
  "*": "several equilibria, of which the lowest value is shown",
  x: "a market that has no equilibrium, or is infeasible or invalid",
  "?": "a result that is not proven in full",
};

function heatMap(field: Field<Measures>, [y, x]: readonly Axis[], samples: readonly PointSummary[]): HeatMap | null {
  const cells = samples.map((point) => {
    const values = valuesOf(field, point);
    const value = values.length > 0 ? least(values) : null;
    return { x: point.values[x.target], y: point.values[y.target], value, mark: MARKS[point.status] };
  });
  if (cells.every(({ value }) => value === null)) return null;
  const caption = Object.entries(MARK_MEANINGS)
    .filter(([mark]) => cells.some((cell) => cell.mark === mark))
    .map(([mark, meaning]) => `${mark} marks ${meaning}.`)
    .join(" ");
  return { type: "heat", title: headerWithUnit(field), caption, xAxis: axisName(x), yAxis: axisName(y), cells };
}

export function sweepCharts(swept: SubjectOf<"sweep">, depth: Depth): Chart[] {
  const { plan, summary } = swept;
  const axes = movingAxes(plan);
  if (axes.length === 1) return lineCharts(plan, alongTarget(axes[0], swept), null, depth);
  if (axes.length !== 2) return lineCharts(plan, inOwnOrder(swept), alongSoleTarget(swept), depth);
  const { price, totalOutput, welfare } = measureFields(plan.market, dimensionsOf(plan.market));
  const fields = depth === "glance" ? [price] : [price, totalOutput, welfare];
  return present(fields.map((field) => heatMap(field, axes, summary.samples)));
}
