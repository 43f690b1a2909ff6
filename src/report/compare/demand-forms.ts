/** One comparison under several forms of demand. The form drives the answer, so the spread is the result. */

import type { Comparison } from "../../analysis/results.js";
import { kindOf } from "../../games/kinds.js";
import type { Warning } from "../../model/solution.js";
import { doubtsFit, hasCode } from "../../model/warnings.js";
import { PERCENT } from "../../words/numbers.js";
import type { Section } from "../document.js";
import { list, note, present, section } from "../document.js";
import { barChart, barOf } from "../shared/bar-chart.js";
import type { Effect } from "../shared/merger-effect.js";
import { EFFECT_FIELDS, EFFECT_MEANING, effectOf, indexExtremes, leftOutSentence } from "../shared/merger-effect.js";
import type { SubjectOf } from "../subject.js";
import type { Dataset, Field } from "../table.js";
import { datasetOf, fieldsOf, tabulate } from "../table.js";

interface Form {
  readonly label: string;
  readonly comparison: Comparison;
  readonly effect: Effect;
}

const FIELDS: readonly Field<Form>[] = [
  { key: "demand", header: "Demand", read: ({ label }) => label },
  ...fieldsOf(EFFECT_FIELDS, ({ effect }: Form) => effect),
  { key: "status", header: "Status after", read: ({ comparison }) => comparison.after.status },
];

type Compared = SubjectOf<"compare">;

/** The model's own form is always among them. */
function formsOf({ before, result }: Compared): Form[] {
  const { byDemand } = result;
  if (byDemand.length === 0) return [];
  const own = { type: kindOf(before).demand.type, comparison: result };
  const all = byDemand.some(({ type }) => type === own.type) ? byDemand : [own, ...byDemand];
  return all.map(({ type, comparison }) => ({ label: type, comparison, effect: effectOf(comparison) }));
}

export function demandsSentence(compared: Compared): string | null {
  const forms = formsOf(compared);
  if (forms.length < 2) return null;
  const range = indexExtremes(forms);
  if (!range) return "No form of demand gives a figure for the change in prices.";
  return present([`Across the forms of demand, the change in prices runs from ${range}.`, leftOutSentence(forms)]).join(
    " ",
  );
}

export function demandsSections(compared: Compared): Section[] {
  const forms = formsOf(compared);
  if (forms.length === 0) return [];
  const groups = forms.map(({ label, effect }) => ({
    name: label,
    values: [effect.priceIndex, effect.membersPrices].map((span) => barOf(span, PERCENT)),
  }));
  const chart = barChart(
    {
      title: "Change in prices, by form of demand",
      axis: "Change (%)",
      layout: "beside",
      series: ["All", "Merging firms"],
      groups,
    },
    "forms",
  );
  const isToldElsewhere = (told: Warning): boolean =>
    doubtsFit(told) ||
    hasCode(told, "unused-assumption", "partial-ranges") ||
    compared.result.warnings.some((each) => each.message === told.message);
  const items = forms.flatMap(({ label, comparison }) =>
    comparison.warnings.filter((each) => !isToldElsewhere(each)).map(({ message }) => `${label}: ${message}`),
  );
  return section("By form of demand", tabulate("forms", forms, FIELDS), note(EFFECT_MEANING), chart, list(items));
}

export function demandsDatasets(compared: Compared): Dataset[] {
  return compared.result.byDemand.length > 0 ? [datasetOf("By demand", formsOf(compared), FIELDS)] : [];
}
