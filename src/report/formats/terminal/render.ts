/** A report as text for a terminal of a given width. */
import { greatest } from "../../../numeric/vectors.js";
import { figure } from "../../../words/numbers.js";
import { printable } from "../../../words/phrases.js";
import type { Block, Fact, Section } from "../../document.js";
import { reportOn } from "../../report-on.js";
import type { Subject } from "../../subject.js";
import { abridge } from "../../table.js";
import { drawChart } from "./chart.js";
import { drawTable } from "./table.js";
import { pad, widthOf, wrap } from "./width.js";

const NARROWEST = 40;
/** Longer lines of prose are hard to read, however wide the terminal. */
const WIDEST_PROSE = 100;

function prose(words: string, width: number): string[] {
  return wrap(printable(words), Math.min(width, WIDEST_PROSE));
}

function drawFacts(facts: readonly Fact[]): string[] {
  const values = facts.map(({ value }) => figure(value));
  const labelWidth = greatest(facts.map(({ label }) => widthOf(label)));
  const valueWidth = greatest(values.map(widthOf));
  return facts.map(({ label, unit = "" }, index) =>
    `${pad(label, labelWidth, "left")}  ${pad(values[index], valueWidth, "right")} ${printable(unit)}`.trimEnd(),
  );
}

function drawBlock(block: Block, width: number): string[] {
  switch (block.type) {
    case "text":
    case "note":
      return prose(block.text, width);
    case "code":
      return block.text.split("\n").map(printable);
    case "list":
      return block.items.flatMap((item) => prose(item, width - 2).map((line, k) => `${k === 0 ? "-" : " "} ${line}`));
    case "facts":
      return drawFacts(block.facts);
    case "table": {
      const { table, omission } = abridge(block);
      return [
        ...drawTable(table, width),
        ...(omission ? prose(`${omission} The rest are in --json and --out.`, width) : []),
      ];
    }
    default:
      return [
        ...prose(block.title, width),
        ...drawChart(block, width),
        ...(block.caption ? prose(block.caption, width) : []),
      ];
  }
}

function drawSection({ heading, blocks }: Section, width: number): string[][] {
  const [first, ...others] = blocks.map((block) => drawBlock(block, width));
  return [[...(heading ? prose(heading, width) : []), ...first], ...others];
}

/** The text for standard output. Warnings are left to the caller, since they belong on standard error. */
export function renderTerminal(subject: Subject, options: { readonly width: number }): string {
  const width = Math.max(options.width, NARROWEST);
  const report = reportOn(subject);
  const paragraphs = [
    prose(report.title, width),
    report.finding.flatMap((sentence) => prose(sentence, width)),
    ...report.sections("glance").flatMap((part) => drawSection(part, width)),
    ...report.certificate.slice(0, 1).map((sentence) => prose(sentence, width)),
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
