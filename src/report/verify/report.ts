/** The report of `verify`: whether a claimed point is an equilibrium, and what each firm gains by deviating. */

import { isMarket, kindOf, rowNames } from "../../games/kinds.js";
import { ownersOf } from "../../model/rows.js";
import { hasWarning } from "../../model/warnings.js";
import { NEGLIGIBLE_GAIN } from "../../numeric/tolerances.js";
import { maxNorm } from "../../numeric/vectors.js";
import { figure } from "../../words/numbers.js";
import { capitalised } from "../../words/phrases.js";
import { type Fact, present, type Report, type Section, section } from "../document.js";
import { dimensionsOf, FIRM, VARIABLE } from "../shared/fields.js";
import { rowNoun } from "../shared/market-traits.js";
import { CONCEPT_WORDS, titleOf } from "../shared/verdict.js";
import type { SubjectOf } from "../subject.js";
import type { Dataset } from "../table.js";
import { datasetOf, type Field, tabulate } from "../table.js";

type Verified = SubjectOf<"verify">;

/** One decision variable. */
interface Claim {
  readonly firm: string;
  readonly name: string;
  readonly claimed: number;
  readonly best: number | null;
  /** The firm's, so it is given on its first row only. */
  readonly gain: number | null;
}

function claimsOf({ model, point, result }: Verified): Claim[] {
  if (!isMarket(model)) {
    return point.map((claimed, index) => ({
      firm: "",
      name: String(VARIABLE.read(index)),
      claimed,
      best: null,
      gain: null,
    }));
  }
  const names = rowNames(model);
  const deviations = new Map(result.firms.map((deviation) => [deviation.firm, deviation]));
  return ownersOf(model.firms).flatMap(({ name: firm, rows }) =>
    rows.map((row, k) => ({
      firm,
      name: names[row],
      claimed: point[row],
      best: deviations.get(firm)?.bestResponse[k] ?? null,
      gain: k === 0 ? (deviations.get(firm)?.gain ?? null) : null,
    })),
  );
}

function claimFields({ model, point }: Verified): Field<Claim>[] {
  const claimed: Field<Claim> = { key: "claimed", header: "Claimed", style: "amount", read: (claim) => claim.claimed };
  if (!isMarket(model)) return [{ ...VARIABLE, read: ({ name }) => name }, claimed];
  const { noun, measure } = kindOf(model).decision;
  const { money, [measure]: decision } = dimensionsOf(model);
  return [
    FIRM,
    { key: rowNoun(model), header: capitalised(rowNoun(model)), read: ({ name }) => name },
    { ...claimed, ...decision, header: `Claimed ${noun}` },
    { key: "best_response", header: "Best response", ...decision, scale: maxNorm(point), read: ({ best }) => best },
    { key: "gain", header: "Firm's gain", ...money, style: "figure", read: ({ gain }) => gain },
  ];
}

function verdictOf({ model, result }: Verified): string {
  const concept = `a ${CONCEPT_WORDS[result.concept] || "Nash "}equilibrium`;
  const kind = isMarket(model) ? concept : "a solution";
  if (!result.feasible) return `The point is not ${kind}: it breaks a bound or a constraint.`;
  if (result.equilibrium) return `The point is ${kind}.`;
  if (hasWarning(result.warnings, "undecided")) return `It was not decided whether the point is ${kind}.`;
  const tempted = result.firms.find(({ gain }) => gain === result.maxGain);

  if (!tempted || tempted.gain <= NEGLIGIBLE_GAIN * (result.gap ?? 0)) {
    return `The point is not ${kind}: its gap is ${figure(result.gap ?? 0)}, where it should be 0.`;
  }
  return `The point is not ${kind}: ${tempted.firm} gains ${figure(tempted.gain)} by deviating.`;
}

function verifySections(verified: Verified): Section[] {
  const { model, result } = verified;
  const claims = claimsOf(verified);
  const isNamedByFirm = claims.every(({ firm, name }) => firm === name);
  const fields = claimFields(verified).filter((_, index) => !(isNamedByFirm && index === 1));
  const facts = present<Fact>([
    isMarket(model) && result.maxGain !== null && { label: "Largest gain", value: result.maxGain },
    result.gap !== null && { label: "Joint gap", value: result.gap },
  ]);
  const table = tabulate("rows", claims, fields, result.firms.length > 0 ? { largest: "gain" } : "first");
  return section(undefined, table, facts.length > 0 && { type: "facts", facts });
}

export function verifyReport(verified: Verified): Report {
  const dataset = (): Dataset => datasetOf("Deviations", claimsOf(verified), claimFields(verified));
  return {
    title: titleOf(verified.model),
    model: verified.model,
    finding: [verdictOf(verified)],
    warnings: verified.result.warnings,
    certificate: [],
    sections: () => verifySections(verified),
    tidy: dataset,
    sheets: () => [dataset()],
  };
}
