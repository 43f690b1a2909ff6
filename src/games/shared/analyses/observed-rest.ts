/** What shares that fall short of the whole leave out: buyers who buy nothing, many small firms, or nothing. */

import { InputError } from "../../../model/errors/input-error.js";
import { quote } from "../../../model/errors/problems.js";
import { suggestion } from "../../../model/errors/suggest.js";
import { foldPunctuation } from "../../../model/names/folding.js";
import type { Warning } from "../../../model/solution.js";
import { warningOf } from "../../../model/warnings.js";
import { HALF_THE_DIGITS } from "../../../numeric/tolerances.js";
import { sum } from "../../../numeric/vectors.js";
import { figure, formatNumber } from "../../../words/numbers.js";
import { listed } from "../../../words/phrases.js";
import type { Calibrator, Evidence, Sale } from "../../roles/calibrator.js";
import { ROUNDED_SHARES } from "./observed-sales.js";

export const RESTS = ["outside", "small-firms", "nothing"] as const;
export type Rest = (typeof RESTS)[number];

const SMALL_FIRMS = "Small firms";

interface Completed {
  readonly evidence: Evidence;
  readonly warnings: Warning[];
}

/** `shareListed` is what the shares add up to, or null if the sales are no shares. */
export function withRest(
  evidence: Evidence,
  rest: Rest | undefined,
  shareListed: number | null,
  { assumptions }: Pick<Calibrator<unknown>, "assumptions">,
): Completed {
  if (rest !== undefined && !RESTS.includes(rest))
    refuse(`It is ${quote(String(rest))}.`, suggestion(String(rest), RESTS));
  const left = 1 - (shareListed ?? 1);
  // A shortfall that is said to be something is no rounding, however small.
  if (left <= (rest ? HALF_THE_DIGITS : ROUNDED_SHARES)) {
    const why = shareListed === null ? "the sales are not given as shares" : "the shares leave nothing over";
    const isIdle = rest !== undefined && rest !== "nothing";
    return {
      evidence,
      warnings: isIdle ? [warningOf("unused-assumption", `The rest has no effect, since ${why}.`)] : [],
    };
  }
  if (rest === "nothing") return { evidence, warnings: [] };
  const hasOnePrice = "price" in assumptions;
  if (rest === "small-firms") return withSmallFirms(evidence, left, hasOnePrice ? "output" : "prices");
  if (hasOnePrice) return rest ? withoutNonBuyers(evidence, left) : askForRest(left);
  return withOutside(evidence, left, rest === "outside");
}

/** Where all sell at one price, those who buy nothing are no part of any quantity, and the demand curve stands for them. */
function withoutNonBuyers(evidence: Evidence, left: number): Completed {
  const message = `In Cournot the elasticity stands for those who buy nothing, so a rest that is "outside" is the same as "nothing": the listed firms make all the sales. If the other ${percent(left)} is sold by anyone, importers too, give the rest as "small-firms".`;
  return { evidence, warnings: [warningOf("unused-assumption", message)] };
}

function refuse(cause: string, remedy: string): never {
  throw new InputError({ column: "rest", cause, remedy });
}

function percent(fraction: number): string {
  return formatNumber(fraction, "percent");
}

function askForRest(left: number): never {
  refuse(
    `The shares add up to only ${percent(1 - left)}, and the answer depends on what the other ${percent(left)} is.`,
    'Give the rest as "small-firms" (rivals too small to list), "outside" (no purchase) or "nothing" (scale the shares up to 100%). Or add the missing firms.',
  );
}

/** The rest buys nothing if that is said, or if nothing else says how many do. */
function withOutside(evidence: Evidence, left: number, isSaid: boolean): Completed {
  const { outsideShare, elasticity, diversions } = evidence;
  if (diversions) {
    const message = `The shares leave ${percent(left)} over. That is not used, since the table of diversions given says how many buy nothing.`;
    return { evidence, warnings: [warningOf("unused-assumption", message)] };
  }
  if (outsideShare === undefined && elasticity === undefined)
    return { evidence: { ...evidence, outsideShare: left }, warnings: [] };
  if (outsideShare !== undefined && Math.abs(outsideShare - left) <= ROUNDED_SHARES) return { evidence, warnings: [] };
  if (!isSaid) askForRest(left);
  const rival = outsideShare === undefined ? "market's elasticity" : "outside share";
  refuse(
    `The rest makes the outside share ${percent(left)}, but the ${rival} of ${outsideShare ?? elasticity} fixes that too.`,
    `Leave out the ${rival}, or give the rest as "small-firms" or "nothing".`,
  );
}

/** They are one last row at the mean price, so that their part of the quantity is also their part of the revenue. */
function withSmallFirms(evidence: Evidence, left: number, kept: "prices" | "output"): Completed {
  const { firms, diversions } = evidence;
  if (diversions)
    refuse(
      "The table of diversions does not say how many buyers go to the small firms.",
      "Leave out the diversions, or the rest.",
    );
  const taken = new Set(
    firms.flatMap(({ firm, product = firm }) => [firm, product].map((name) => foldPunctuation(String(name)))),
  );
  let firm = SMALL_FIRMS;
  while (taken.has(foldPunctuation(firm))) firm = `Other ${firm.toLowerCase()}`;
  const sold = sum(firms.map(({ quantity }) => quantity));
  // The mean is taken about the first price, so that it is exact where all are the same.
  const [first] = firms;
  const price = first.price + sum(firms.map((sale) => (sale.price - first.price) * sale.quantity)) / (sold || 1);
  const row: Sale = { firm, price, quantity: (sold * left) / (1 - left) };
  const message = `The ${percent(left)} that the shares leave over is the row ${quote(firm)}, at the mean price of ${figure(price)} and with no margin. They keep their ${kept} whatever changes, and add nothing to the HHI.`;
  return {
    evidence: { ...evidence, firms: [...firms, row], smallFirms: firm },
    warnings: [warningOf("small-firms", message)],
  };
}

const SELLERS =
  "(firms?|compan(y|ies)|brands?|products?|producers?|suppliers?|sellers?|manufacturers?|makers?|vendors?|players?|competitors?|rivals?|operators?|retailers?|providers?|carriers?|airlines?|banks?|brewers?|owners?)";

/** Whole names that stand for many sellers. "Other Half Brewing" and "Restwell" are firms. */
const CATCH_ALL = new RegExp(
  `^(\\d+ )?(${[
    `(all )?(the )?(others?|remaining|misc|miscellaneous|various|independents?|small(er)?|minor|unlisted)( (small(er)?|minor|independent))?( ${SELLERS})?`,
    "(the )?(rest|remainder)( of( the)? (market|industry|world|field))?",
    "(competitive )?fringe( firms)?",
    "(private|own|store) (labels?|brands?)",
    "every(one|body) else",
    "sonstige|andere|übrige|autres|otros|otras|altri|outros|overige?",
  ].join("|")})( combined| total)?( \\d+)?$`,
  "u",
);

/** A row such as "All others" is fitted as one owner, with the power and the part in the HHI of its whole share. */
export function catchAllFirms(sales: readonly Sale[]): Warning[] {
  const inWords = (firm: string): string =>
    String(firm)
      .toLowerCase()
      .replaceAll(/\(.*?\)/g, "")
      .replaceAll(/[^\p{L}\d]+/gu, " ")
      .trim();
  const names = [...new Set(sales.map(({ firm }) => firm))].filter((firm) => CATCH_ALL.test(inWords(firm)));
  const message = `${listed(names.map((name) => quote(name)))} ${names.length > 1 ? "each count" : "counts"} as one firm, with the market power and the part in the HHI of its whole share. If it is many small firms, leave it out, give the others' shares of the whole market, and set demand.rest to "small-firms".`;
  return names.length > 0 ? [warningOf("counted-as-one-firm", message)] : [];
}
