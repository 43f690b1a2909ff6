/** A report as Markdown, with those charts that can be drawn in characters. */
import { greatest } from "../../numeric/vectors.js";
import { figure } from "../../words/numbers.js";
import { printable } from "../../words/phrases.js";
import type { Block } from "../document.js";
import type { Export } from "../export.js";
import { fileSections } from "../shared/file-sections.js";
import { displayRows, headerWithUnit, type Table } from "../table.js";
import { drawChart } from "./terminal/chart.js";
import { pad, widthOf } from "./terminal/width.js";

const CHART_WIDTH = 80;
const WIDEST_PADDING = 40;

/** Keeps text from being read as markup, HTML, a link, mathematics or the end of a cell. */
function escaped(words: string): string {
  return printable(words)
    .replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

/** At the start of a line, a name could also open a heading or a list. */
function paragraph(words: string): string {
  return escaped(words)
    .replace(/^[#+=-]/, "\\$&")
    .replace(/^(\d+)([.)] )/, "$1\\$2");
}

function fenced(lines: readonly string[], language: string): string {
  const code = lines.join("\n");
  const fence = "`".repeat(Math.max(2, greatest((code.match(/`+/g) ?? []).map((run) => run.length))) + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

function tableOf(table: Table): string {
  const rows = [table.columns.map(headerWithUnit), ...displayRows(table)].map((row) => row.map(escaped));
  const aligns = table.columns.map(({ style }) => (style ? "right" : "left"));
  const widths = aligns.map((_, index) =>
    Math.min(WIDEST_PADDING, Math.max(3, greatest(rows.map((row) => widthOf(row[index]))))),
  );
  const rule = widths.map((width, index) => (aligns[index] === "right" ? ":" : "").padStart(width, "-"));
  return rows
    .toSpliced(1, 0, rule)
    .map((row) => `| ${row.map((cell, index) => pad(cell, widths[index], aligns[index])).join(" | ")} |`)
    .join("\n");
}

function blockOf(block: Block): string[] {
  switch (block.type) {
    case "text":
    case "note":
      return [paragraph(block.text)];
    case "code":
      return [fenced([block.text], "sh")];
    case "list":
      return [block.items.map((item) => `- ${paragraph(item)}`).join("\n")];
    case "facts":
      return [
        block.facts
          .map(({ label, value, unit = "" }) => `- ${label}: **${figure(value)}** ${escaped(unit)}`.trimEnd())
          .join("\n"),
      ];
    case "table":
      return [tableOf(block)];
    default: {
      // Not every renderer shows a code block as text, so a name in one gets brackets that cannot open a tag.
      const lines = drawChart(block, CHART_WIDTH).map((line) =>
        line.replaceAll("<", "‹").replaceAll(">", "›").replaceAll("|", "¦"),
      );
      if (lines.length === 0) return [];
      return [
        `**${escaped(block.title)}**`,
        fenced(lines, "text"),
        ...(block.caption ? [paragraph(block.caption)] : []),
      ];
    }
  }
}

export function* render(source: Export): Generator<string> {
  const { title, finding } = source.report;
  yield `# ${escaped(title)}\n`;
  for (const sentence of finding) yield `\n${paragraph(sentence)}\n`;
  for (const { heading, blocks } of fileSections(source, "full")) {
    const parts = blocks.flatMap(blockOf);
    if (heading && parts.length > 0) yield `\n## ${escaped(heading)}\n`;
    for (const part of parts) yield `\n${part}\n`;
  }
}
