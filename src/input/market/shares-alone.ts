/** A table of shares given alone, with `calibrate`'s flags in place of a model file. */
import { calibratorOf, demandTypesOf, GAMES, kindsOfGame, type Market } from "../../games/kinds.js";
import type { Kind } from "../../games/roles/kind.js";
import { valueAt } from "../../model/declarations/by-name.js";
import { InputError, type InputProblem } from "../../model/errors/input-error.js";
import { quote } from "../../model/errors/problems.js";
import { suggestion } from "../../model/errors/suggest.js";
import { commandLine, flagFor, pathArgument } from "../../words/command-line.js";
import { allOf } from "../../words/phrases.js";
import type { Recipe } from "../rows/recipe.js";
import type { MarketSettings } from "./assemble.js";
import { FITTED_KINDS, type SharesTable } from "./shares-table.js";
import type { TableFlags } from "./table-alone.js";

/** `price` and `elasticity` serve a firms table too. */
export interface SharesFlags extends TableFlags {
  readonly game?: string;
  readonly demand?: string;
  /** The forms of demand that a comparison is made under. A model file may be given these too; a table is fitted to the first. */
  readonly forms?: readonly string[];
  readonly outsideShare?: number;
  readonly nesting?: number;
  readonly rest?: string;
  /** The path of a table. */
  readonly diversions?: string;
  readonly recipe?: Recipe;
  /** The command's words, for a message that shows how to complete it. */
  readonly typed?: readonly string[];
}

const FOR_SHARES_ONLY = ["game", "demand", "outsideShare", "nesting", "rest", "diversions"] as const;
const FOR_FIRMS_ONLY = ["intercept", "slope", "quantity", "crossPrice"] as const;
const ASSUMED = [...new Set(FITTED_KINDS.flatMap(({ calibrator }) => Object.keys(calibrator!.assumptions)))];

/** The flags given that only a table of shares takes, as they are typed. */
export function sharesFlagsIn(flags: SharesFlags): string[] {
  const ofRecipe = (["columns", "where"] as const).filter((key) => Object.keys(flags.recipe?.[key] ?? {}).length > 0);
  return [...FOR_SHARES_ONLY.filter((key) => flags[key] !== undefined), ...ofRecipe].map(flagFor);
}

export function firmsFlagsIn(flags: SharesFlags): string[] {
  return FOR_FIRMS_ONLY.filter((key) => flags[key] !== undefined).map(flagFor);
}

export function assumptionsIn(flags: SharesFlags): Record<string, unknown> {
  return Object.fromEntries(
    ASSUMED.map((key) => [key, valueAt(flags, key)]).filter(([, value]) => value !== undefined),
  );
}

function formsIn({ demand, forms = [] }: SharesFlags): readonly string[] {
  return demand === undefined ? forms : [demand];
}

/** The forms of demand that take all the flags given. Throws if none does. */
export function kindsTaking(flags: SharesFlags, shares: SharesTable): Kind<Market>[] {
  const forms = formsIn(flags);
  if (shares.hasCosts && !shares.hasSales) {
    const cause = `${sharesFlagsIn(flags).at(0) ?? "--demand"} is for a table of shares, and this one gives costs and no sales.`;
    const remedy =
      "Leave it out, or use a model file. If a column does hold sales, name it: --columns quantity=HEADER.";
    throw new InputError({ file: shares.table.file, cause, remedy });
  }
  const types = [...new Set(FITTED_KINDS.map(({ demand }) => demand.type))];
  for (const form of forms.filter((each) => !types.includes(each))) {
    const cause = `No demand that can be calibrated is called ${quote(form)}.`;
    throw new InputError({ column: "--demand", cause, remedy: suggestion(form, types) });
  }
  const keys = Object.keys(assumptionsIn(flags));
  const takesAll = ({ game, demand }: Kind<Market>): boolean => {
    if (game !== (flags.game ?? game) || demand.type !== (forms.at(0) ?? demand.type)) return false;
    if (!forms.every((form) => demandTypesOf(game).includes(form))) return false;
    const calibrators = [demand.type, ...forms].map((type) => calibratorOf({ game, demand: { type } }));
    return keys.every((key) => calibrators.some(({ assumptions }) => key in assumptions));
  };
  const kinds = FITTED_KINDS.filter(takesAll);
  const forFirms = firmsFlagsIn(flags);
  if (kinds.length > 0 && forFirms.length === 0) return kinds;
  if (forFirms.length > 0) {
    const cause = `This is taken as a table of shares, to which ${allOf(forFirms)} cannot apply.`;
    throw new InputError({ cause, remedy: "Leave that out, or give a firms table with each row's marginal_cost." });
  }
  const given = [
    ...(flags.game ? [`--game ${flags.game}`] : []),
    ...forms.map((form) => `--demand ${form}`),
    ...keys.map(flagFor),
  ];
  throw new InputError({ cause: `No game and form of demand take all of ${allOf(given)}.`, remedy: "Leave one out." });
}

/** Takes the one game that the flags and the columns allow, and otherwise shows a command for each. */
export function settingsForShares(shares: SharesTable, flags: SharesFlags): MarketSettings {
  const allowed = kindsTaking(flags, shares);
  const suited = allowed.filter((kind) => shares.suits(kind));
  // If the table suits none, its reader will say what it lacks.
  const possible = suited.length > 0 ? suited : allowed;
  const choices = GAMES.flatMap((game) => kindsOfGame(game).find((kind) => possible.includes(kind)) ?? []);
  const ready = choices.filter((kind) => lacking(kind, shares, flags).length === 0);
  const isSaid = sharesFlagsIn(flags).length > 0 || formsIn(flags).length > 0;
  // With costs in it, the table may be a firms table whose flags are incomplete.
  const isMeant = isSaid || (Object.keys(assumptionsIn(flags)).length > 0 && !shares.hasCosts);
  const isSettled = ready.length === 1 && (choices.length === 1 || pricesDiffer(shares));
  if (!isMeant || !isSettled) throw new InputError(question(choices, shares, flags));
  const [{ game, demand }] = ready;
  return { game, ...flags.recipe, demand: { type: demand.type, ...assumptionsIn(flags) } };
}

/** Firms that sell at one price may be playing either game. */
function pricesDiffer(shares: SharesTable): boolean {
  return new Set(shares.numbersOf("price")).size > 1;
}

/** The assumptions that must still be given. A margin, or what stands for one, tells the elasticity of a single market. */
export function lacking({ calibrator }: Kind<Market>, shares: SharesTable, flags: SharesFlags): string[] {
  const { assumptions, alternatives = [] } = calibrator!;
  const isNeeded = (key: string): boolean =>
    assumptions[key] === "required" || (key === "elasticity" && !alternatives.includes(key) && !shares.hasMargins);
  return Object.keys(assumptions).filter((key) => isNeeded(key) && valueAt(flags, key) === undefined);
}

function question(choices: readonly Kind<Market>[], shares: SharesTable, flags: SharesFlags): InputProblem {
  const { file } = shares.table;
  const commandFor = (kind: Kind<Market>): string => {
    const { alternatives = [] } = kind.calibrator!;
    const isOpen = !alternatives.some((key) => valueAt(flags, key) !== undefined) && !shares.fallsShort;
    const keys = [...lacking(kind, shares, flags), ...(isOpen ? alternatives.slice(0, 1) : [])];
    return commandLine([
      ...(flags.typed ?? ["solve", pathArgument(file)]),
      ...(flags.game ? [] : ["--game", kind.game]),
      ...(formsIn(flags).length === 0 ? ["--demand", kind.demand.type] : []),
      ...keys.flatMap((key) => [flagFor(key), String((key === "price" && shares.onePrice) || "NUMBER")]),
    ]);
  };
  const open = choices.length > 1 ? "which game is played, or what demand is like" : "what demand is like";
  const asFirms = shares.hasCosts ? " To read it as a firms table, give --intercept and --slope." : "";
  return {
    file,
    cause: `This is a table of shares, and it does not say ${open}.`,
    remedy: `oligo init --from writes a model for it.${asFirms} Or run ${choices.length > 1 ? "one of these" : "this"}, with any NUMBER filled in:${choices.map((kind) => `\n  ${commandFor(kind)}`).join("")}`,
  };
}

/** What was assumed, for a note. */
export function assumedInWords({ game, demand: { type, ...assumptions } = {} }: MarketSettings): string {
  const given = Object.entries(assumptions).map(([key, value]) => `${flagFor(key)} ${String(value)}`);
  return `read as a table of shares, and fitted with ${allOf([`--game ${game}`, `--demand ${type}`, ...given])}.`;
}

/** A problem with an assumption, at the flag that gives it. Any other is the table's. */
export function atFlag(problem: InputProblem, file: string): InputProblem {
  const key = problem.column?.replace(/^demand\./, "") ?? "";
  return ASSUMED.includes(key) ? { ...problem, column: flagFor(key) } : { ...problem, file };
}

export function refuseSharesFlags(file: string, flags: SharesFlags): void {
  const [flag] = sharesFlagsIn(flags);
  if (flag === undefined) return;
  const cause = `${flag} is for a table of shares alone, and this is a model file.`;
  throw new InputError({ file, cause, remedy: "Edit the model, or use --set, as in --set demand.outsideShare=0.3." });
}
