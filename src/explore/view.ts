/** What the page shows for some settings. The words, tables and charts are those of the reports. */

import { differences } from "../analysis/compare/differences.js";
import type { Side } from "../analysis/compare/side.js";
import { isMarket } from "../games/kinds.js";
import { mergedName } from "../games/shared/data/merge.js";
import { groupedBy } from "../model/rows.js";
import type { Span } from "../model/span.js";
import { spanOf } from "../model/span.js";
import { sum } from "../numeric/vectors.js";
import { isOfMarket } from "../report/compare/changes.js";
import type { Report, Section } from "../report/document.js";
import { furtherWarnings, section, text } from "../report/document.js";
import { sectionHtml } from "../report/formats/html.js";
import { reportOn } from "../report/report-on.js";
import { dimensionsOf, measureFields } from "../report/shared/fields.js";
import { spanText } from "../report/shared/spans.js";
import { equilibriumTables } from "../report/solve/equilibrium.js";
import type { Cell, Table } from "../report/table.js";
import type { NumberStyle } from "../words/numbers.js";
import { denoised, rounded } from "../words/numbers.js";
import { commandLine } from "../words/paths.js";
import type { Card, Settings, View } from "./protocol.js";
import { Study } from "./study.js";

/** The columns that get their change from the starting point beside them, by table. */
const FOLLOWED: Readonly<Record<string, readonly string[]>> = {
  firms: ["quantity", "profit"],
  plants: ["quantity"],
  products: ["quantity", "price"],
  markets: ["price"],
  lines: ["flow"],
  hubs: ["flow"],
};

export async function viewOf(study: Study, settings: Settings): Promise<View> {
  const { tab, axis, merge, width } = settings;
  const html = (sections: readonly Section[]): string => sections.map((each) => sectionHtml(each, width)).join("");
  if (!isMarket(study.loaded.model)) {
    const { subject, words } = await study.studied(settings);
    const report = reportOn(subject);
    return {
      problems: [],
      finding: report.finding,
      cards: [],
      html: html(bodyOf(report)),
      command: commandLine(words),
    };
  }

  const [start, now] = [study.start(settings), study.side(settings)];
  const isMoved = now !== start;
  const report = reportOn({ kind: "solve", model: now.market, result: now.solution });
  const view = {
    problems: [],
    status: now.solution.status,
    finding: report.finding,
    cards: cardsOf(now, isMoved ? start : null),
  };
  if (tab === "result" || tab === "data" || (tab === "sweep" && !axis)) {
    const sections = tab === "result" ? bodyOf(report, isMoved ? tablesAt(start, merge) : []) : [];
    return {
      ...view,
      html: html(sections),
      command: commandLine(study.words(merge.length > 0 ? "compare" : "solve", settings)),
    };
  }
  const { subject, words } = await study.studied(settings);
  const own = subject.kind === "solve" ? null : reportOn(subject);
  return {
    ...view,
    html: html(own ? [...section("In short", ...own.finding.map(text)), ...bodyOf(own)] : []),
    command: commandLine(words),
  };
}

/** The page has cards of its own in place of the report's. */
function bodyOf(report: Report, earlier: readonly Table[] = []): Section[] {
  const warnings = furtherWarnings(report).map(({ message }) => message);
  return [
    ...section("Take note", warnings.length > 0 && { type: "list", items: warnings }),
    ...report
      .sections("full")
      .flatMap(({ heading, blocks }) =>
        section(
          heading,
          ...blocks.map(
            (block) =>
              block.type !== "facts" &&
              (block.type === "table" && heading === "The equilibrium" ? withChanges(block, earlier) : block),
          ),
        ),
      ),
    ...section("Certificate", ...report.certificate.map(text)),
  ];
}

function cardsOf(now: Side, start: Side | null): Card[] {
  const { market, solution } = now;
  const { equilibria } = solution;
  const changes = start ? differences(start, now, []).filter(isOfMarket) : [];
  const fields = Object.entries(measureFields(market, dimensionsOf(market, equilibria.at(0))));
  return fields.flatMap(([measure, { header, unit, style, scale = 0, read }]) => {
    const span = spanOf(equilibria.map((each) => read(each) as number | null));
    if (!span) return [];
    const shown = ({ low, high }: Span, as: NumberStyle, noise: number): string => {
      const [from, to] = [low, high].map((value) =>
        style === "count" ? Math.round(value) : rounded(denoised(value, noise), CARD_DIGITS),
      );
      return spanText({ low: from, high: to }, as);
    };
    const change = changes.find((each) => each.measure === measure);
    return {
      label: header,
      unit,
      value: shown(span, "figure", scale),
      change: change && shown(change, "figure-change", NOISE * scale),
    };
  });
}

const CARD_DIGITS = 4;

/** A difference of two solved values is this much noisier than either. */
const NOISE = 100;

/** The tables of the starting point, if it has one equilibrium, with the firms that now merge as one. */
function tablesAt({ market, solution: { equilibria } }: Side, members: readonly string[]): Table[] {
  if (equilibria.length !== 1) return [];
  const owner = (cell: Cell): Cell => (members.includes(String(cell)) ? mergedName(members) : cell);
  return equilibriumTables(market, equilibria[0]).map((table) =>
    table.columns[0]?.key === "firm" ? { ...table, rows: table.rows.map((row) => row.with(0, owner(row[0]))) } : table,
  );
}

/** Rows are matched by their names, and those that now share one are summed. */
function withChanges(table: Table, earlier: readonly Table[]): Table {
  const kindOfTable = ({ noun }: Table): string => noun.replace(/,.*/, "");
  const old = earlier.find((each) => kindOfTable(each) === kindOfTable(table));
  if (!old) return table;
  const naming = table.columns[1].style ? 1 : 2;
  const nameOf = (row: readonly Cell[]): string => row.slice(0, naming).join("\0");
  const byName = groupedBy(old.rows, nameOf);
  return (FOLLOWED[kindOfTable(table)] ?? []).reduce((wider, key) => {
    const [at, was] = [wider, old].map(({ columns }) => columns.findIndex((column) => column.key === key));
    if (at < 0 || was < 0) return wider;
    const { adds, scale = 0 } = wider.columns[at];
    const changeIn = (row: readonly Cell[]): Cell => {
      const before = byName.get(nameOf(row));
      return before ? Number(row[at]) - sum(before.map((each) => Number(each[was]))) : null;
    };
    return {
      ...wider,
      columns: wider.columns.toSpliced(at + 1, 0, {
        key: `${key} change`,
        header: "Change",
        style: "change",
        adds,
        scale: NOISE * scale,
      }),
      rows: wider.rows.map((row) => row.toSpliced(at + 1, 0, changeIn(row))),
    };
  }, table);
}
