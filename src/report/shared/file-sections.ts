/** What a report needs around its results to stand on its own. */
import type { Model } from "../../games/kinds.js";
import { conceptIn, isMarket, kindOf } from "../../games/kinds.js";
import { fileName } from "../../words/paths.js";
import { type Block, type Depth, furtherWarnings, present, type Section, section, text } from "../document.js";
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

function list(items: readonly string[]): Block | null {
  return items.length > 0 ? { type: "list", items } : null;
}

/** Everything after the finding. At a `glance` the input tables are left to the format. */
export function pageSections({ report, provenance }: Export, depth: Depth): Section[] {
  const { model } = report;
  const files = provenance.files.map((file) => fileName(file)).join(", ");
  const notes = provenance.notes.map((note) => `${fileName(note.file)}: ${note.text}`);
  const sections = report.sections(depth);
  // A first section with no heading belongs with the finding.
  const lead = sections[0]?.heading === undefined ? 1 : 0;
  return [
    ...sections.toSpliced(
      lead,
      0,
      ...section("Take note", list(furtherWarnings(report).map(({ message }) => message))),
    ),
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
