/** The way in to the reports: from the result of any verb to its `Report`. */

import type { Warning } from "../model/solution.js";
import { hasCode } from "../model/warnings.js";
import { calibrateReport } from "./calibrate/report.js";
import { checkReport } from "./check/report.js";
import { compareReport } from "./compare/report.js";
import type { Report } from "./document.js";
import { voidsFigures } from "./shared/verdict.js";
import { mviReport } from "./solve/bare-mvi.js";
import { solveReport } from "./solve/report.js";
import type { Subject } from "./subject.js";
import { sweepReport } from "./sweep/report.js";
import { verifyReport } from "./verify/report.js";

/** A warning that voids the figures, or says that they differ from what was observed, opens the finding of any verb. */
function comesFirst(warning: Warning): boolean {
  return voidsFigures(warning) || hasCode(warning, "observed-not-returned");
}

export function reportOn(subject: Subject): Report {
  const report = reportOfVerb(subject);
  return {
    ...report,
    finding: [...report.warnings.filter(comesFirst).map(({ message }) => message), ...report.finding],
  };
}

function reportOfVerb(subject: Subject): Report {
  switch (subject.kind) {
    case "solve":
      return solveReport(subject.model, subject.result);
    case "mvi":
      return mviReport(subject);
    case "check":
      return checkReport(subject);
    case "verify":
      return verifyReport(subject);
    case "compare":
      return compareReport(subject);
    case "calibrate":
      return calibrateReport(subject);
    case "sweep":
      return sweepReport(subject);
  }
}
