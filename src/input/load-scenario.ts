/** Loads a scenario file: its model, its table of cases, and the changes to sweep over. */
import { medianOf, parseDraw } from "../analysis/draws/distributions.js";
import type { Scenario } from "../analysis/sweep/scenario.js";
import { applyChanges, isMarket, type Market } from "../games/kinds.js";
import type { Case, Change } from "../model/changes/change.js";
import { parseAxis, parseChange } from "../model/changes/parse.js";
import { InputError } from "../model/errors/input-error.js";
import { Problems } from "../model/errors/problems.js";
import { joinSources, type Sources } from "../model/sources.js";
import { printable } from "../words/phrases.js";
import { type CasesRecipe, readCases } from "./cases-table.js";
import { withEncodingHints } from "./encoding.js";
import type { Files } from "./files.js";
import { checkSchema } from "./json/check-schema.js";
import { asDocument, type Document, isScenario } from "./json/document.js";
import { LoadContext } from "./load-context.js";
import { type LoadedModel, type LoadOptions, loadModel } from "./load-model.js";
import { located, locatorOf } from "./locate-problems.js";
import type { ReadOptions, TableSource } from "./read-options.js";

/** Its sources take in the model's own. */
export interface LoadedScenario extends Sources, Pick<Scenario, "draw" | "draws" | "seed"> {
  readonly title?: string;
  readonly loaded: LoadedModel;
  readonly set: string[];
  readonly vary: string[];
  readonly merge?: string[];
  readonly cases?: Case[];
}

/** What the schema lets through. */
interface ScenarioFile
  extends Partial<Pick<LoadedScenario, "title" | "set" | "vary" | "merge" | "draw" | "draws" | "seed">>,
    CasesRecipe {
  readonly model: string;
  readonly cases?: string | TableSource;
}

export async function isScenarioFile(source: Files, path: string, options: ReadOptions = {}): Promise<boolean> {
  const context = new LoadContext(source, options);
  const document = asDocument(await context.open(path), context);
  return document !== undefined && isScenario(document);
}

export async function loadScenario(source: Files, path: string, options: LoadOptions = {}): Promise<LoadedScenario> {
  const context = new LoadContext(source, options);
  const loaded = await withEncodingHints(context, () => readScenario(path, options, context));
  return { ...loaded, ...joinSources(context, loaded.loaded) };
}

async function readScenario(
  path: string,
  options: LoadOptions,
  context: LoadContext,
): Promise<Omit<LoadedScenario, keyof Sources>> {
  const document = asDocument(await context.open(path), context);
  if (!document) throw new InputError({ file: path, cause: "A scenario is a JSON file.", remedy: "Name one." });
  const version = checkSchema(document, "scenario");
  const {
    title,
    model,
    set = [],
    vary = [],
    draw = [],
    draws,
    seed,
    merge,
    cases,
    columns,
    where,
  } = document.value as unknown as ScenarioFile;
  const inDocument = locatorOf((problem) => document.locate(problem));
  if (cases === undefined && (columns ?? where)) {
    const column = columns ? "columns" : "where";
    throw inDocument(
      new InputError({
        column,
        cause: 'It is for a table of "cases", and there is none.',
        remedy: "The model's own goes in the model file.",
      }),
    );
  }
  const read =
    cases === undefined
      ? undefined
      : await located(inDocument, () => readCases(document.tableAt(cases), { columns, where }, context));
  const targets = [...(options.targets ?? []), ...set, ...vary, ...draw, ...(read?.targets ?? [])];
  const loaded = await loadModel(context.source, document.resolve(model), {
    ...options,
    tableVersion: version,
    targets,
  });
  if (!isMarket(loaded.model)) {
    const remedy = "Name the model of a market.";
    throw new InputError(document.locate({ column: "model", cause: "A bare MVI cannot be swept.", remedy }));
  }
  const market = checkChanges(document, loaded.model, { set, vary, draw });
  await located(inDocument, () => read?.check(market));
  return { title: title && printable(title), loaded, set, vary, draw, draws, seed, merge, cases: read?.cases };
}

/** Tries each change, so that a mistake is reported at its line. Returns the market after `set`. */
function checkChanges(
  document: Document,
  base: Market,
  lists: Record<"set" | "vary" | "draw", readonly string[]>,
): Market {
  const problems = new Problems();
  let market = base;
  const attempt = (column: string, parse: () => Change): Market => {
    try {
      return applyChanges(market, [parse()]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) problems.add(document.locate({ ...problem, column }));
      return market;
    }
  };
  for (const [index, text] of lists.set.entries()) market = attempt(`set[${index}]`, () => parseChange(text));
  lists.vary.forEach((text, index) => attempt(`vary[${index}]`, () => lastPoint(text)));
  lists.draw.forEach((text, index) => attempt(`draw[${index}]`, () => medianOf(parseDraw(text))));
  problems.throwIfAny();
  return market;
}

function lastPoint(text: string): Change {
  const { target, operator, values } = parseAxis(text);
  return { target, operator, value: values[values.length - 1] };
}
