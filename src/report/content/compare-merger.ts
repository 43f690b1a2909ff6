/** What a competition authority asks of a merger besides its effects. */
import type { MergerScreen } from "../../model/screens.js";
import { formatRange } from "../../words/numbers.js";
import { note, type Section, section } from "../document.js";
import { type Dataset, datasetOf, type Field, tabulate } from "../table.js";
import { spanField, spanText } from "./spans.js";

type Saving = MergerScreen["costSavings"][number];
type Pressure = MergerScreen["pricingPressure"][number];

const DIVERSION_FIELDS: readonly Field<MergerScreen["diversions"][number]>[] = [
  { key: "from", header: "From", read: ({ from }) => from },
  { key: "to", header: "To", read: ({ to }) => to },
  { key: "ratio", header: "Diversion", style: "percent", read: ({ ratio }) => ratio },
];

const SAVING_FIELDS: readonly Field<Saving>[] = [
  { key: "name", header: "Name", read: ({ name }) => name },
  spanField("Saving per unit", "figure", ({ perUnit }) => perUnit),
  spanField("Of marginal cost", "percent", ({ fraction }) => fraction),
];

const PRESSURE_FIELDS: readonly Field<Pressure>[] = [
  { key: "product", header: "Product", read: ({ product }) => product },
  spanField("Pressure per unit", "figure", ({ perUnit }) => perUnit),
  spanField("Of price", "percent", ({ fraction }) => fraction),
];

export function savingSentence({ costSavings }: MergerScreen): string | null {
  const [saving] = costSavings;
  if (costSavings.length !== 1 || !saving.perUnit) return null;
  const cut = formatRange(saving.perUnit.low, saving.perUnit.high);
  const share = saving.fraction ? ` (${spanText(saving.fraction, "percent")})` : "";
  const caveat = saving.fraction && saving.fraction.low > 1 ? " That is more than the whole of it." : "";
  return `To keep the price from rising, the merged firm's marginal cost would have to fall by ${cut} a unit${share}.${caveat}`;
}

export function mergerSections({ costSavings, diversions, pricingPressure }: MergerScreen): Section[] {
  const savings = costSavings.filter(({ perUnit }) => perUnit);
  return [
    ...section("Cost saving that keeps prices from rising", tabulate("products", savings, SAVING_FIELDS)),
    ...section(
      "Upward pricing pressure",
      tabulate("products", pricingPressure, PRESSURE_FIELDS),
      pricingPressure.length > 0 &&
        note("The profit on the sales that a product loses to its new partners, per unit lost."),
    ),
    ...section("Diversion ratios", tabulate("pairs", diversions, DIVERSION_FIELDS, { largest: "ratio" })),
  ];
}

export function mergerDatasets({ costSavings, diversions, pricingPressure }: MergerScreen): Dataset[] {
  const savings = datasetOf("Cost savings", costSavings, SAVING_FIELDS);
  if (diversions.length === 0) return [savings];
  return [
    savings,
    datasetOf("Pricing pressure", pricingPressure, PRESSURE_FIELDS),
    datasetOf("Diversions", diversions, DIVERSION_FIELDS),
  ];
}
