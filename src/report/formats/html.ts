/** A report as one HTML file, with its charts inline. */
import { figure, formatCount } from "../../words/numbers.js";
import type { Chart } from "../chart.js";
import type { Block, Fact, Section } from "../document.js";
import type { Export } from "../export.js";
import { fileSections } from "../shared/file-sections.js";
import { abridge, type Column, displayRows, type Table } from "../table.js";
import { cardsAcross, STYLE } from "./html-style.js";
import { escaped } from "./svg/markup.js";
import { plotChart } from "./svg/render.js";
import type { LegendEntry } from "./svg/theme.js";
import { WIDTH } from "./svg/theme.js";

/** The page has no script and fetches nothing, and the browser is told to hold it to that. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
/** A longer table would make the page slow to open. */
const MOST_ROWS = 10_000;
const MOST_ROOMY_COLUMNS = 9;

const LONGEST_UNBROKEN = 20;

function element(tag: string, words: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ""}>${escaped(words)}</${tag}>`;
}

function headerOf({ header, unit }: Column, className: string | undefined): string {
  const breakable = escaped(header).replace(/(?<=\w{4})[._](?=\w{4})/g, "$&<wbr>");
  return `<th scope="col" class="${className ?? ""}">${breakable}${unit ? element("small", unit) : ""}</th>`;
}

function gridOf(table: Table): string {
  const cells = displayRows(table);
  const classes = table.columns.map(({ style }, index) => {
    if (style) return "n";
    return cells.every((row) => row[index].length <= LONGEST_UNBROKEN) ? "short" : undefined;
  });
  const head = table.columns.map((column, index) => headerOf(column, classes[index])).join("");
  const rows = cells.map((row) => `<tr>${row.map((cell, index) => element("td", cell, classes[index])).join("")}</tr>`);
  const grid = `<table><thead><tr>${head}</tr></thead><tbody>\n${rows.join("\n")}\n</tbody></table>`;
  return `<div class="scroll${classes.length > MOST_ROOMY_COLUMNS ? " dense" : ""}" tabindex="0">${grid}</div>`;
}

/** A long table is summarised, with the whole of it beneath, to be opened. */
function tableOf(whole: Table): string {
  const { table, omission } = abridge(whole);
  if (!omission) return gridOf(table);
  const summary = `${gridOf(table)}${element("p", omission, "note")}`;
  if (whole.rows.length > MOST_ROWS) return summary;
  return `${summary}<details><summary>Show all ${formatCount(whole.rows.length)}</summary>${gridOf(whole)}</details>`;
}

function factOf({ label, value, unit }: Fact): string {
  return `<div>${element("dt", label)}<dd>${figure(value)} ${unit ? element("small", unit) : ""}</dd></div>`;
}

function keyOf({ name, paint }: LegendEntry): string {
  return `<span><i style="background:${paint}"></i>${escaped(name)}</span>`;
}

function figureOf(chart: Chart, width: number): string {
  const { svg, legend } = plotChart(chart, width);
  const keys = legend.length > 0 ? `<div class="legend">${legend.map(keyOf).join("")}</div>` : "";
  return `<figure>${element("h3", chart.title)}${keys}${svg}${chart.caption ? element("figcaption", chart.caption) : ""}</figure>`;
}

function blockOf(block: Block, width: number): string {
  switch (block.type) {
    case "text":
      return element("p", block.text);
    case "note":
      return element("p", block.text, "note");
    case "code":
      return element("pre", block.text);
    case "list":
      return `<ul>${block.items.map((item) => element("li", item)).join("")}</ul>`;
    case "facts":
      return `<dl style="--across:${cardsAcross(block.facts.length)}">${block.facts.map(factOf).join("")}</dl>`;
    case "table":
      return tableOf(block);
    default:
      return figureOf(block, width);
  }
}

/** `width` is that of its charts, in pixels. */
export function sectionHtml({ heading, blocks }: Section, width = WIDTH): string {
  return `<section>${heading ? element("h2", heading) : ""}\n${blocks.map((block) => blockOf(block, width)).join("\n")}</section>\n`;
}

export function* render(source: Export): Generator<string> {
  const { title, finding } = source.report;
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
${element("title", title)}
<style>${STYLE}</style>
</head>
<body>
<header>${element("h1", title)}${finding.map((sentence) => element("p", sentence)).join("")}</header>
`;
  for (const part of fileSections(source, "full")) yield sectionHtml(part);
  yield "</body>\n</html>\n";
}
