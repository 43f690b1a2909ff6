/** The report of a sweep with draws, which tells of their spread in place of its points. */

import type { Uncertain } from "../../../analysis/draws/distributions.js";
import { headlineOf } from "../../../analysis/draws/tally.js";
import type { Driver, Uncertainty } from "../../../analysis/draws/uncertainty.js";
import { holdsOnBothSides } from "../../../analysis/sweep/merger.js";
import type { Plan } from "../../../analysis/sweep/plan.js";
import type { NumberStyle } from "../../../words/numbers.js";
import { counted } from "../../../words/phrases.js";
import type { Report } from "../../document.js";
import { present } from "../../document.js";
import { titleOf } from "../../shared/verdict.js";
import type { SubjectOf } from "../../subject.js";
import type { Cell, Dataset, Field } from "../../table.js";
import { datasetOf } from "../../table.js";
import { afterOnlySentence } from "../merger.js";
import { drawsFinding } from "./finding.js";
import type { Drawn } from "./measures.js";
import { measuresOf } from "./measures.js";
import { drawsSections } from "./sections.js";

type Swept = SubjectOf<"sweep">;

/** Columns that are named as in JSON. */
function plainFields<Key extends string>(keys: readonly Key[], style?: NumberStyle): Field<Record<Key, Cell>>[] {
  return keys.map((key) => ({ key, header: key, style, read: (item) => item[key] }));
}

function datasetsOf({ spread, counts, drivers, bands }: Uncertainty): Dataset[] {
  const entries = [{ label: "all", spread, counts }, ...bands].flatMap(({ label, ...band }) =>
    Object.entries(band.spread).map(([measure, own]) => ({ label, measure, all: band.counts.all, ...own })),
  );
  return [
    datasetOf<(typeof entries)[number]>("Spread", entries, [
      ...plainFields(["label", "measure"]),
      ...plainFields(["all", "count", "mean", "p5", "p25", "p50", "p75", "p95"], "figure"),
    ]),
    datasetOf<Driver>("Drivers", drivers, [
      ...plainFields(["target"]),
      ...plainFields(["share", "low", "high"], "figure"),
    ]),
  ];
}

function drawnInWords({ merger }: Plan, input: Uncertain): string {
  const drawn = `Drawn: ${input.target}${input.operator}${input.text}`;
  if (!merger) return `${drawn}.`;
  return `${drawn}, ${holdsOnBothSides(merger.base, input) ? "on both sides of the merger" : "after the merger only"}.`;
}

/** `report` is that of the sweep's points, whose datasets are kept. */
export function withDraws(report: Report, { title, plan, result }: Swept): Report {
  const { inputs, count, seed } = plan.sample!;
  // A sweep with draws always has these fields.
  const uncertainty = result as Uncertainty;
  const measures = measuresOf(plan, uncertainty.spread);
  const headline = measures.find(({ key }) => key === headlineOf(plan));
  const drawn: Drawn = { ...uncertainty, plan, measures, headline };
  return {
    ...report,
    title: title ?? `${titleOf(plan.merger?.base ?? plan.market)}: under uncertainty`,
    variations: [
      ...(report.variations ?? []),
      ...inputs.map((input) => drawnInWords(plan, input)),
      `${counted(count, "draw")}, stratified and independent between inputs, with seed ${seed}.`,
    ],
    finding: present([...drawsFinding(drawn, result), afterOnlySentence(plan)]),
    sections: (depth) => drawsSections(drawn, depth),
    sheets: () => [...datasetsOf(uncertainty), ...report.sheets()],
  };
}
