/** One equilibrium: its firms, its plants or products, its constraints and its measures. */
import type { Market } from "../../games/kinds.js";
import type { Equilibrium, FirmOutcome } from "../../model/solution.js";
import { denoised, figure, formatNumber } from "../../words/numbers.js";
import { counted } from "../../words/phrases.js";
import { type Block, type Fact, note, present } from "../document.js";
import {
  CONSTRAINT_FIELDS,
  dimensionsOf,
  firmFields,
  limitFields,
  measureFields,
  rowFields,
} from "../shared/fields.js";
import { hasOwnPrices, rowNoun } from "../shared/market-traits.js";
import { fieldsOf, type Table, tabulate, without } from "../table.js";
import { networkTables, salesTable } from "./network.js";

const BY_OUTPUT = { largest: "quantity" };

function hasSeveralRowsToAFirm({ firms, rows }: Equilibrium): boolean {
  return rows.length > firms.length;
}

function firmTable(market: Market, equilibrium: Equilibrium): Table {
  const { firms, rows } = equilibrium;
  const dimensions = dimensionsOf(market, equilibrium);
  const own = fieldsOf(without(firmFields(dimensions), "revenue"), (index: number) => firms[index]);
  const limits = fieldsOf(limitFields(market, dimensions, "person"), (index: number) => rows[index]);
  const fields = hasSeveralRowsToAFirm(equilibrium) ? own : [...own, ...limits];
  return tabulate("firms", [...firms.keys()], fields, BY_OUTPUT);
}

function rowTable(market: Market, equilibrium: Equilibrium): Table {
  const fields = rowFields(market, dimensionsOf(market, equilibrium), "person");
  const shown = without(fields, "cost", ...(hasOwnPrices(market) ? [] : ["price"]));
  return tabulate(`${rowNoun(market)}s`, equilibrium.rows, shown, BY_OUTPUT);
}

export function measureFacts(market: Market, equilibrium: Equilibrium): Block {
  const fields = Object.values(measureFields(market, dimensionsOf(market, equilibrium)));
  const facts = fields.flatMap(({ header, unit, style, scale = 0, read }): Fact[] => {
    const value = read(equilibrium);
    if (typeof value !== "number") return [];
    return [{ label: header, unit, value: style === "count" ? Math.round(value) : denoised(value, scale) }];
  });
  return { type: "facts", facts };
}

export function equilibriumTables(market: Market, equilibrium: Equilibrium): Table[] {
  return present([
    ...networkTables(market, equilibrium),
    firmTable(market, equilibrium),
    salesTable(market, equilibrium),
    hasSeveralRowsToAFirm(equilibrium) && rowTable(market, equilibrium),
    tabulate("constraints", equilibrium.constraints, CONSTRAINT_FIELDS),
  ]);
}

/** What the columns mean that a reader might not know. */
export function glossaryOf(equilibria: readonly Equilibrium[]): Block {
  const isLimited = equilibria.some(
    ({ rows, constraints, links }) =>
      constraints.length > 0 || Boolean(links?.length) || rows.some(({ shadowPrice }) => shadowPrice !== null),
  );
  const shadowPrice =
    isLimited && "A shadow price is the profit from one more unit of room at a limit, rivals held fixed.";
  return note(
    present([
      "Markup is (price − marginal cost) / price.",
      shadowPrice,
      Boolean(equilibria[0].links?.length) && "A link's is also its fee. Costs include transport and fees.",
    ]).join(" "),
  );
}

function largestFirmSentence(firms: readonly FirmOutcome[]): string | null {
  if (firms.length < 2) return null;
  const [first, second] = firms.toSorted((a, b) => b.quantity - a.quantity);
  if (!first.share) return null;
  const share = formatNumber(first.share, "percent");
  const isTied = formatNumber(first.quantity) === formatNumber(second.quantity);
  return isTied
    ? `The largest firms have ${share} of output each.`
    : `${first.firm} is the largest firm, with ${share} of output.`;
}

const LIMIT_STATES = { capacity: "at capacity", max_price: "at the price cap", off: "idle" };

function limitSentence(market: Market, equilibrium: Equilibrium): string | null {
  const { rows } = equilibrium;
  const noun = hasSeveralRowsToAFirm(equilibrium) ? rowNoun(market) : "firm";
  const clauses = Object.entries(LIMIT_STATES).flatMap(([limit, state]) => {
    const held = rows.filter((row) => row.limit === limit);
    if (held.length === 0) return [];
    return [held.length === 1 ? `${held[0].name} is ${state}` : `${counted(held.length, noun)} are ${state}`];
  });
  return clauses.length > 0 ? `${clauses.join(", and ")}.` : null;
}

function bindingSentence({ constraints }: Equilibrium): string | null {
  const binding = constraints.filter((constraint) => constraint.binding);
  if (binding.length === 0) return null;
  if (binding.length > 1) return `${counted(binding.length, "constraint")} bind.`;
  const [{ name, shadowPrice }] = binding;
  return `The constraint "${name}" binds, with a shadow price of ${figure(shadowPrice)}.`;
}

/** Who leads and what binds. */
export function highlightsOf(market: Market, equilibrium: Equilibrium): string {
  const sentences = [
    largestFirmSentence(equilibrium.firms.filter(({ firm }) => firm !== market.smallFirms)),
    limitSentence(market, equilibrium),
    bindingSentence(equilibrium),
  ];
  return present(sentences).join(" ");
}
