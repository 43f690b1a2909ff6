/** What the page shows for some settings. The words, tables and charts are those of the reports. */

import { isMarket } from "../games/kinds.js";
import type { Report, Section } from "../report/document.js";
import { section, text } from "../report/document.js";
import { sectionHtml } from "../report/formats/html.js";
import { reportOn } from "../report/report-on.js";
import { warningsSection } from "../report/shared/file-sections.js";
import { THE_EQUILIBRIUM } from "../report/solve/report.js";
import type { Table } from "../report/table.js";
import { commandLine } from "../words/command-line.js";
import { cardsOf } from "./cards.js";
import { tablesAt, withChanges } from "./change-columns.js";
import type { Settings, View } from "./protocol.js";
import type { Results } from "./results.js";

export function viewOf(results: Results, settings: Settings): View {
  const { tab, axis, merge, width } = settings;
  const html = (sections: readonly Section[]): string => sections.map((each) => sectionHtml(each, width)).join("");
  if (!isMarket(results.loaded.model)) {
    const { subject, words } = results.forTab(settings);
    const report = reportOn(subject);
    return {
      problems: [],
      finding: report.finding,
      cards: [],
      html: html(bodyOf(report)),
      command: commandLine(words),
    };
  }

  const start = results.start(settings);
  const now = results.side(settings);
  const isMoved = now !== start;
  const report = reportOn({ kind: "solve", model: now.market, result: now.solution });
  const view = {
    problems: [],
    status: now.solution.status,
    finding: report.finding,
    cards: cardsOf(now, isMoved ? start : null),
  };
  if (tab === "result" || tab === "data" || (tab === "sweep" && !axis)) {
    const earlier = tab === "result" && isMoved ? tablesAt(start, merge) : [];
    const sections = tab === "result" ? bodyOf(report, earlier) : [];
    return {
      ...view,
      html: html(sections),
      command: commandLine(results.words(merge.length > 0 ? "compare" : "solve", settings)),
    };
  }
  const { subject, words } = results.forTab(settings);
  const own = subject.kind === "solve" ? null : reportOn(subject);
  return {
    ...view,
    html: html(own ? [...section("In short", ...own.finding.map(text)), ...bodyOf(own)] : []),
    command: commandLine(words),
  };
}

/** The page has cards of its own in place of the report's facts. `earlier` are the tables that changes are measured from. */
function bodyOf(report: Report, earlier: readonly Table[] = []): Section[] {
  const adapted = ({ heading, blocks }: Section): Section[] => {
    const isOfEquilibrium = heading === THE_EQUILIBRIUM;
    const kept = blocks.filter(({ type }) => type !== "facts");
    return section(
      heading,
      ...kept.map((block) => (isOfEquilibrium && block.type === "table" ? withChanges(block, earlier) : block)),
    );
  };
  return [
    ...warningsSection(report),
    ...report.sections("full").flatMap(adapted),
    ...section("Certificate", ...report.certificate.map(text)),
  ];
}
