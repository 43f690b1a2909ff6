/** What a competition authority asks of a merger besides its effects. */

import type { MergerScreen } from "../../model/merger-screen.js";
import { groupedBy } from "../../model/rows.js";
import type { Warning } from "../../model/solution.js";
import type { Span } from "../../model/span.js";
import { hasCode } from "../../model/warnings.js";
import { greatest } from "../../numeric/vectors.js";
import { formatNumber, formatRange, rounded } from "../../words/numbers.js";
import { listed } from "../../words/phrases.js";
import { note, type Section, section } from "../document.js";
import { spanField, spanText } from "../shared/spans.js";
import { type Dataset, datasetOf, type Field, tabulate } from "../table.js";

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

/** Such a warning stands in the finding, in place of the figure. */
export function explainsMissingScreen(warning: Warning): boolean {
  return hasCode(warning, "no-saving", "no-monopolist-test");
}

export function savingSentence({ costSavings, firstOrderSaving }: MergerScreen): string | null {
  const [saving] = costSavings;
  if (costSavings.length !== 1 || !saving.perUnit) return null;
  const cut = formatRange(saving.perUnit.low, saving.perUnit.high);
  const share = saving.fraction ? ` (${spanText(saving.fraction, "percent")})` : "";
  const caveat = saving.fraction && saving.fraction.low > 1 ? " That is more than the whole of it." : "";
  const estimate = firstOrderSaving ? firstOrderSentence(firstOrderSaving, saving.fraction) : "";
  return `To keep the price from rising, the merged firm's marginal cost would have to fall by ${cut} a unit${share}.${caveat}${estimate}`;
}

function firstOrderSentence(estimate: Span, solved: Span | null): string {
  const text = spanText(estimate, "percent");
  if (solved && spanText(solved, "percent") === text) return " Froeb and Werden's formula gives the same.";
  return ` Froeb and Werden's formula gives ${text}. It has the merged firm produce at the members' mean cost, where the solved figure lets it move output to its cheapest plants, within their limits.`;
}

/** The rise in price that merger guidelines call small but significant. */
const SIGNIFICANT_RISE = 0.05;

/** A product that sells nothing either way has a price that nobody pays, which does not count. */
export function monopolistSentence({ monopolistTest }: MergerScreen): string | null {
  const sold = monopolistTest.filter(({ withdrawn }) => withdrawn !== "already");
  if (sold.length === 0) return null;
  const most = greatest(sold.map(({ rise }) => rise));
  const move = most > 0 ? `raise a price by up to ${formatNumber(most, "percent")}` : "raise no price";
  const verdict = most >= SIGNIFICANT_RISE ? "so they pass" : "so they do not pass";
  const dropped = sold.filter(({ withdrawn }) => withdrawn).map(({ product }) => product);
  const dropping = dropped.length > 0 ? ` It would stop selling ${listed(dropped)}.` : "";
  return `A monopolist of the merging firms' products alone would ${move}, ${verdict} the ${formatNumber(SIGNIFICANT_RISE, "percent")} test for a market.${dropping}`;
}

const WITHDRAWALS = { newly: "withdrawn", already: "none, as before" };

const MONOPOLIST_FIELDS: readonly Field<MergerScreen["monopolistTest"][number]>[] = [
  { key: "product", header: "Product", read: ({ product }) => product },
  { key: "rise", header: "Price rise", style: "percent", read: ({ rise }) => rise },
  { key: "sales", header: "Sales", read: ({ withdrawn }) => (withdrawn ? WITHDRAWALS[withdrawn] : null) },
];

const ELASTICITY_DIGITS = 3;

/** The elasticities of one product's demand. */
type ElasticityRow = MergerScreen["elasticities"];

function elasticityRows({ elasticities }: MergerScreen): ElasticityRow[] {
  return [...groupedBy(elasticities, ({ product }) => product).values()];
}

/** A column for each price. */
function elasticityFields({ elasticities }: MergerScreen): Field<ElasticityRow>[] {
  const byPrice = [...new Set(elasticities.map(({ priceOf }) => priceOf))].map(
    (name): Field<ElasticityRow> => ({
      key: `price of ${name}`,
      header: name,
      style: "figure",
      read: (row) => rounded(row.find(({ priceOf }) => priceOf === name)?.elasticity ?? 0, ELASTICITY_DIGITS),
    }),
  );
  return [{ key: "product", header: "Demand for", read: ([{ product }]) => product }, ...byPrice];
}

export function mergerSections(merger: MergerScreen): Section[] {
  const { costSavings, diversions, pricingPressure, monopolistTest, elasticities } = merger;
  const savings = costSavings.filter(({ perUnit }) => perUnit);
  return [
    ...section(
      "Cost saving that keeps prices from rising",
      tabulate("products", savings, SAVING_FIELDS),
      savings.some(({ perUnit }) => perUnit!.low < 0) &&
        note("A saving below 0 is a rise in cost, without which that price would fall."),
    ),
    ...section(
      "Upward pricing pressure",
      tabulate("products", pricingPressure, PRESSURE_FIELDS),
      pricingPressure.length > 0 &&
        note("The profit on the sales that a product loses to its new partners, per unit lost."),
    ),
    ...section("Diversion ratios", tabulate("pairs", diversions, DIVERSION_FIELDS, { largest: "ratio" })),
    ...section(
      "Hypothetical monopolist",
      tabulate("products", monopolistTest, MONOPOLIST_FIELDS),
      monopolistTest.length > 0 &&
        note("The merging firms set their prices together, and all others stay as they were."),
    ),
    ...section(
      "Elasticities before",
      tabulate("products", elasticityRows(merger), elasticityFields(merger)),
      elasticities.length > 0 &&
        note(
          "Of the row's demand to the column's price. A large market shows only its largest products, the merging firms' first.",
        ),
    ),
  ];
}

export function mergerDatasets(merger: MergerScreen): Dataset[] {
  const { costSavings, diversions, pricingPressure, monopolistTest } = merger;
  const savings = datasetOf("Cost savings", costSavings, SAVING_FIELDS);
  if (diversions.length + pricingPressure.length === 0) return [savings];
  return [
    savings,
    datasetOf("Pricing pressure", pricingPressure, PRESSURE_FIELDS),
    datasetOf("Diversions", diversions, DIVERSION_FIELDS),
    datasetOf("Hypothetical monopolist", monopolistTest, MONOPOLIST_FIELDS),
    datasetOf("Elasticities", elasticityRows(merger), elasticityFields(merger)),
  ];
}
