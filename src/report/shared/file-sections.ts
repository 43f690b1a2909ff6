/** The sections of a report that is written to a file: its own, and then the inputs, assumptions, certificate and command that let it stand alone. */

import type { Model } from "../../games/kinds.js";
import { conceptIn, isMarket, kindOf } from "../../games/kinds.js";
import { isWarning } from "../../model/notes.js";
import type { Note } from "../../model/sources.js";
import { fileName } from "../../words/paths.js";
import type { Report } from "../document.js";
import { type Depth, furtherWarnings, list, present, type Section, section, text } from "../document.js";
import { type Export } from "../export.js";
import { inputTables, settingsInWords } from "./inputs.js";
import { isLinked } from "./market-traits.js";
import { VARIATIONAL_MEANING } from "./verdict.js";

const MVI_MEANING = "A solution is a feasible x with ⟨F(x), y − x⟩ + g(y) − g(x) ≥ 0 for every feasible y.";

function standingAssumptions(model: Model): string[] {
  if (!isMarket(model)) return [MVI_MEANING];
  const { price, quantity } = model.units ?? {};
  return present([
    kindOf(model).presentation.rules,
    conceptIn(model) === "stackelberg"
      ? "Leaders are the exception: they choose first, and foresee the followers' replies."
      : "Firms choose once and simultaneously.",
    "Strategies are pure, and an owner maximises the joint profit of all it owns.",
    Boolean(model.constraints?.length) && VARIATIONAL_MEANING,
    `Welfare is consumer surplus plus producer surplus${model.tax ? " plus tax revenue" : ""}${isLinked(model) ? " plus congestion rent" : ""}. HHI runs from 0 to 10,000.`,
    `Costs, profits and surpluses are in units of price × quantity${price && quantity ? ` (${price} × ${quantity})` : ""}.`,
  ]);
}

export function warningsSection(report: Report, onInput: readonly string[] = []): Section[] {
  return section("Take note", list([...onInput, ...furtherWarnings(report).map(({ message }) => message)]));
}

/** Everything after the finding. At a `glance` the input tables are left to the format. */
export function fileSections({ report, provenance }: Export, depth: Depth): Section[] {
  const { model } = report;
  const files = provenance.files.map((file) => fileName(file)).join(", ");
  const inWords = (note: Note): string => `${fileName(note.file)}: ${note.text}`;
  const notes = provenance.notes.filter((note) => !isWarning(note)).map(inWords);
  const sections = report.sections(depth);
  // A first section with no heading belongs with the finding.
  const opening = sections[0]?.heading === undefined ? sections.slice(0, 1) : [];
  return [
    ...opening,
    ...warningsSection(report, provenance.notes.filter(isWarning).map(inWords)),
    ...sections.slice(opening.length),
    ...section(
      "Inputs",
      model.description ? text(model.description) : null,
      list([...settingsInWords(model), ...(report.variations ?? [])]),
      ...(depth === "full" ? inputTables(model) : []),
    ),
    ...section("Assumptions", list([...standingAssumptions(model), ...notes])),
    ...section("Certificate", ...report.certificate.map(text)),
    ...section(
      "To reproduce",
      text(`Made by Oligo ${provenance.version}${files && ` from ${files}`}, with this command:`),
      {
        type: "code",
        text: provenance.command,
      },
    ),
  ];
}
