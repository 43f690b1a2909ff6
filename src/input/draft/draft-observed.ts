/** A first model for a table of shares. The table cannot say what demand is like, so each assumption is marked as a guess. */
import { kindsOfGame, type Market } from "../../games/kinds.js";
import type { Kind } from "../../games/roles/kind.js";
import { FIRM } from "../../model/declarations/common-columns.js";
import { quote, quoteSome } from "../../model/errors/problems.js";
import type { OpenedFile } from "../files.js";
import { bestCandidate } from "../headers/candidates.js";
import type { Mapping } from "../headers/match-columns.js";
import type { LoadContext } from "../load-context.js";
import { isTableOfShares, surveyShares } from "../load-shares.js";
import {
  assumptionsIn,
  firmsFlagsIn,
  kindsTaking,
  lacking,
  type SharesFlags,
  sharesFlagsIn,
} from "../market/shares-alone.js";
import type { SharesTable } from "../market/shares-table.js";
import type { Recipe } from "../rows/recipe.js";

/** Of the forms that suit a table equally, this is the usual first choice for a merger. */
const USUAL_FORM = "logit";

const PLACEHOLDERS: Readonly<Record<string, { value: number; wanted: string }>> = {
  price: { value: 100, wanted: "the market's price" },
  elasticity: { value: 1, wanted: "the elasticity of the whole market's demand" },
  outsideShare: { value: 0.3, wanted: "the share of buyers who buy nothing, or the market's elasticity in its place" },
};
const PLACEHOLDER_MARGIN = 0.3;
const NO_MARGIN = "The table has no margin, marginal cost or own elasticity. Add one, for a row at least.";

interface Guess {
  /** Its path in the model file. */
  readonly key: string;
  readonly value: unknown;
  readonly why: string;
}

interface ObservedDraft extends Pick<Recipe, "where"> {
  readonly columns: NonNullable<Recipe["columns"]>;
  readonly game: string;
  readonly demand: object;
  readonly guesses: Record<string, string>;
  readonly gaps: string[];
}

/** `undefined` if it is no table of shares. `known` is what the analyst has said of the headers. */
export async function draftObserved(
  opened: OpenedFile,
  flags: SharesFlags,
  known: Mapping,
  context: LoadContext,
): Promise<ObservedDraft | undefined> {
  const withKnown = { ...flags, recipe: { ...flags.recipe, columns: { ...known, ...flags.recipe?.columns } } };
  const isShares =
    sharesFlagsIn(flags).length > 0 ||
    (firmsFlagsIn(flags).length === 0 && (await isTableOfShares(opened, flags, context)));
  return isShares ? draftFor(await surveyShares(opened, withKnown, context), withKnown) : undefined;
}

function draftFor(shares: SharesTable, flags: SharesFlags): ObservedDraft {
  const allowed = kindsTaking(flags, shares);
  const kind = likeliest(allowed, shares);
  const given = assumptionsIn(flags);
  const assumed = guessAssumptions(kind, shares, flags);
  const columns = guessColumns(kind, shares);
  const valuesOf = (guesses: readonly Guess[]): object =>
    Object.fromEntries(guesses.map(({ key, value }) => [key, value]));
  const reasonsOf = (section: string, guesses: readonly Guess[]): Record<string, string> =>
    Object.fromEntries(guesses.map(({ key, why }) => [`${section}.${key}`, why]));
  const lacksMargin = columns.some(({ key }) => key === "margin");
  return {
    game: kind.game,
    ...(flags.recipe?.where && { where: flags.recipe.where }),
    columns: { ...valuesOf(columns), ...flags.recipe?.columns },
    demand: { type: kind.demand.type, ...given, ...valuesOf(assumed) },
    guesses: { ...reasonsForKind(kind, allowed), ...reasonsOf("demand", assumed), ...reasonsOf("columns", columns) },
    gaps: [...(lacksMargin ? [NO_MARGIN] : []), ...marginsPassedOver(assumed, shares)],
  };
}

/** Beside a market's price and elasticity the reader needs no margin, so it would not stop for a column that comes near one. */
function marginsPassedOver(assumed: readonly Guess[], shares: SharesTable): string[] {
  const isFixed = ["price", "elasticity"].every((name) => assumed.some(({ key }) => key === name));
  if (!isFixed || shares.nearMargins.length === 0) return [];
  return [
    `No margin is read from ${quoteSome(shares.nearMargins)}. To use one, take out demand.elasticity, and oligo check will say what is needed.`,
  ];
}

/** The form that suits the table and reads most of its columns. */
function likeliest(allowed: readonly Kind<Market>[], shares: SharesTable): Kind<Market> {
  const suited = allowed.filter((kind) => shares.suits(kind));
  const columnsRead = ({ calibrator }: Kind<Market>): number =>
    calibrator!.columns.filter(({ name }) => shares.has(name)).length;
  const sorted = (suited.length > 0 ? suited : allowed).toSorted((a, b) => columnsRead(b) - columnsRead(a));
  return sorted.find(({ game, demand }) => game === sorted[0].game && demand.type === USUAL_FORM) ?? sorted[0];
}

function reasonsForKind(kind: Kind<Market>, allowed: readonly Kind<Market>[]): Record<string, string> {
  const otherGame = allowed.find(({ game }) => game !== kind.game)?.game;
  const otherForms = kindsOfGame(kind.game).filter((other) => other !== kind && allowed.includes(other));
  return {
    ...(otherGame && {
      game: `This is a table of shares, and its columns suit ${kind.game} best. For the other game, draft it with --game ${otherGame}.`,
    }),
    ...(otherForms.length > 0 && {
      "demand.type": `The table does not tell the form of demand. It could also be ${otherForms.map(({ demand }) => demand.type).join(", ")}.`,
    }),
  };
}

function guessAssumptions(kind: Kind<Market>, shares: SharesTable, flags: SharesFlags): Guess[] {
  const { alternatives = [] } = kind.calibrator!;
  const given = assumptionsIn(flags);
  const isOutsideOpen = alternatives.length > 0 && !alternatives.some((key) => key in given);
  const mayRestBeOutside = shares.fallsShort && (flags.rest ?? "outside") === "outside";
  const wanted = [...lacking(kind, shares, flags), ...(isOutsideOpen && !mayRestBeOutside ? [outsideKey(shares)] : [])];
  const guesses = wanted.map((key) => fromColumn(key, shares) ?? placeholder(key));
  if (!shares.fallsShort || flags.rest !== undefined) return guesses;
  const rest = isOutsideOpen
    ? { value: "outside", why: 'buy nothing. If it buys from rivals too small to list, say "small-firms"' }
    : { value: "small-firms", why: 'go to rivals too small to list. To scale the shares up instead, say "nothing"' };
  return [
    ...guesses,
    { key: "rest", value: rest.value, why: `The shares fall short, and the rest is taken to ${rest.why}.` },
  ];
}

/** With no prices, a share of buyers says nothing of how much they would give up. */
function outsideKey(shares: SharesTable): string {
  return shares.has("price") ? "outsideShare" : "elasticity";
}

/** A market has one price, which its table may repeat in every row. */
function fromColumn(key: string, shares: SharesTable): Guess | undefined {
  const [value, other] = new Set(key === "price" ? shares.numbersOf(key) : []);
  return value !== undefined && other === undefined ? { key, value, why: "Every row has this price." } : undefined;
}

function placeholder(key: string): Guess {
  const { value, wanted } = PLACEHOLDERS[key];
  return { key, value, why: `${value} is a placeholder, and the results depend on it. Give ${wanted}.` };
}

/** A column of numbers is never guessed at: its reader knows the choices, and will name them. */
function guessColumns(kind: Kind<Market>, shares: SharesTable): Guess[] {
  const guesses: Guess[] = [];
  const owner = shares.has(FIRM.name) ? undefined : bestCandidate(shares.table, FIRM);
  const ownName = shares.mayHaveOwners ? undefined : bestCandidate(shares.table, kind.rowName);
  const { text: header } = (owner ?? ownName)?.header ?? {};
  if (!shares.has(FIRM.name) && header !== undefined) {
    const why = owner ? "looks like it" : "is taken as its own firm's name in each row, since no column names an owner";
    guesses.push({ key: FIRM.name, value: header, why: `${quote(header)} ${why}.` });
  }
  // Where an outside share and an elasticity are alternatives, neither tells how far buyers respond to one price.
  if (kind.calibrator!.alternatives && !shares.hasMargins && shares.nearMargins.length === 0) {
    const why = `${PLACEHOLDER_MARGIN} for every row is a placeholder, and the results depend on it.`;
    guesses.push({ key: "margin", value: { value: PLACEHOLDER_MARGIN }, why });
  }
  return guesses;
}
