/** Loads a table of shares that is given in place of a model, as the observed model that its flags describe. */
import { calibratorOf, type Market } from "../games/kinds.js";
import type { ObservedModel } from "../games/shared/analyses/observed-model.js";
import { setValueAt, valueAt } from "../model/declarations/by-name.js";
import { InputError } from "../model/errors/input-error.js";
import type { OpenedFile } from "./files.js";
import { IN_FLAGS } from "./headers/remedies.js";
import { LoadContext } from "./load-context.js";
import { readObservedModel } from "./load-observed.js";
import { located, locatorOf, type ProblemLocator } from "./locate-problems.js";
import type { MarketSettings } from "./market/assemble.js";
import { readPairs } from "./market/pairs-table.js";
import { referencesTo } from "./market/row-references.js";
import { assumedInWords, atFlag, firmsFlagsIn, type SharesFlags, settingsForShares } from "./market/shares-alone.js";
import { SharesTable } from "./market/shares-table.js";
import { unvalidated } from "./rows/row-values.js";

/** Looks at a table, and leaves no note of that. */
export function surveyShares(opened: OpenedFile, { recipe }: SharesFlags, context: LoadContext): Promise<SharesTable> {
  const said = Object.entries(recipe?.columns ?? {}).map(([name, entry]) => [
    name,
    typeof entry === "object" && entry ? name : entry,
  ]);
  return SharesTable.survey(opened, new LoadContext(context.source, context.options), Object.fromEntries(said));
}

/** Whether a table that could not be read as a firms table is one of shares. If not, the first failure stands. */
export async function isTableOfShares(opened: OpenedFile, flags: SharesFlags, context: LoadContext): Promise<boolean> {
  try {
    const shares = await surveyShares(opened, flags, context);
    if (shares.hasCosts) return shares.looksObserved && firmsFlagsIn(flags).length === 0;
    return shares.looksObserved || (shares.hasSales && flags.price !== undefined && flags.quantity === undefined);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** `labels` are the columns by which targets will pick rows. */
export async function readShares(
  opened: OpenedFile,
  flags: SharesFlags,
  labels: readonly string[],
  context: LoadContext,
): Promise<{ model: Market; locateProblem: ProblemLocator; observedKeys: MarketSettings }> {
  const { file } = opened;
  context.remedies = IN_FLAGS;
  const settings = settingsForShares(await surveyShares(opened, flags, context), flags);
  const { model, locateRow } = await located(
    locatorOf((problem) => atFlag(problem, file)),
    () => readObservedModel({ file }, settings, labels, context),
  );
  context.note("table-of-shares", file, assumedInWords(settings));
  const locateProblem: ProblemLocator = (problem) =>
    problem.row === undefined ? atFlag(problem, file) : locateRow(problem);
  const whole = await withAssumedTables(model, context);
  return {
    model: await located(locatorOf(locateProblem), () => context.fit(whole)),
    locateProblem,
    observedKeys: settings,
  };
}

/** An assumption that is a table, as the diversions are, takes the place of its path. */
async function withAssumedTables(model: ObservedModel, context: LoadContext): Promise<ObservedModel> {
  const demand = { ...model.demand };
  for (const [key, pairs] of Object.entries(calibratorOf(model).assumptions)) {
    const file = valueAt(demand, key);
    if (typeof pairs !== "object" || typeof file !== "string") continue;
    const references = referencesTo(unvalidated<Market>({ game: model.game, firms: model.observed }));
    setValueAt(demand, key, await readPairs({ file }, pairs, references, context));
  }
  return { ...model, demand };
}
