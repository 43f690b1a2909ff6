/** The report of `calibrate`: each observation beside its fitted value, and the model that was fitted. */

import type { Calibration } from "../../analysis/results.js";
import type { Market, Row } from "../../games/kinds.js";
import { hasWarning } from "../../model/warnings.js";
import { HALF_THE_DIGITS } from "../../numeric/tolerances.js";
import { denoised } from "../../words/numbers.js";
import { capitalised } from "../../words/phrases.js";
import { present, type Report, section } from "../document.js";
import { FIRM } from "../shared/fields.js";
import { inputFields, settingsInWords } from "../shared/inputs.js";
import { rowNoun } from "../shared/market-traits.js";
import { certificateOf, titleOf, verdictOn } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import type { Dataset } from "../table.js";
import { datasetOf, type Field, tabulate } from "../table.js";

type Fit = Calibration["fit"][number];

function isExact({ observed, fitted }: Fit, scale: number): boolean {
  return fitted !== null && Math.abs(denoised(fitted - observed, scale)) <= HALF_THE_DIGITS * Math.abs(observed);
}

function fitFields(market: Market, fit: readonly Fit[]): Field<Fit>[] {
  const isNamed = fit.some(({ firm, name }) => firm !== name);
  return [
    FIRM,
    { key: rowNoun(market), header: capitalised(rowNoun(market)), read: ({ name }) => (isNamed ? name : null) },
    { key: "measure", header: "Measure", read: ({ measure }) => measure },
    { key: "observed", header: "Observed", style: "figure", read: ({ observed }) => observed },
    { key: "fitted", header: "Fitted", style: "figure", read: ({ fitted }) => fitted },
  ];
}

function fitInWords({ baseline, fit, warnings }: Calibration<Market>): string {
  if (baseline.equilibria.length === 0 && !baseline.complete)
    return "It is not known whether the calibrated model reproduces the observations.";
  const scale = baseline.equilibria[0]?.totalOutput ?? 0;
  const areShownMet = fit.every((entry) => isExact(entry, scale));
  // An own elasticity is not in the table, so only a warning says that one was missed.
  return areShownMet && !hasWarning(warnings, "poor-fit", "approximate-fit")
    ? "The calibrated model reproduces every observation."
    : `The calibrated model does not reproduce every observation${areShownMet ? "" : ": compare observed with fitted"}.`;
}

export function calibrateReport({ result, written }: SubjectOf<"calibrate">): Report {
  const { market, baseline, fit } = result;
  const parameters = inputFields(market).map(
    (field): Field<Row> => (field.style ? { ...field, style: "amount" } : field),
  );
  const dataset = (): Dataset => datasetOf("Fit", fit, fitFields(market, fit));
  return {
    title: titleOf(market),
    model: market,
    finding: present([fitInWords(result), verdictOn(market, baseline)]),
    warnings: result.warnings,
    certificate: certificateOf(market, baseline),
    sections: () => [
      ...section("Observed and fitted", tabulate("observations", fit, fitFields(market, fit))),
      ...section("Calibrated model", tabulate("rows", market.firms, parameters), {
        type: "list",
        items: settingsInWords(market),
      }),
      ...section("Files written", written.length > 0 && { type: "code", text: written.join("\n") }),
    ],
    tidy: dataset,
    sheets: () => [dataset()],
  };
}
