import type { Report } from "../document.js";
import type { Subject } from "../subject.js";
import { calibrateReport } from "./calibrate.js";
import { checkReport } from "./check.js";
import { compareReport } from "./compare.js";
import { mviReport } from "./mvi.js";
import { solveReport } from "./solve.js";
import { sweepReport } from "./sweep/report.js";
import { verifyReport } from "./verify.js";

export function reportOn(subject: Subject): Report {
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
