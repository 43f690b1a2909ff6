/** Reads what a sweep is to do: a scenario file or a model, and the flags. */

import type { GeneralScenario, Scenario } from "../../analysis/sweep/scenario.js";
import type { Market } from "../../games/kinds.js";
import { loadModel } from "../../input/load-model.js";
import type { LoadedScenario } from "../../input/load-scenario.js";
import { isScenarioFile, loadScenario } from "../../input/load-scenario.js";
import type { Locator } from "../../input/locate-problems.js";
import { splitChange } from "../../model/changes/parse.js";
import { DEFAULT_OPTIONS } from "../../model/options.js";
import type { Sources } from "../../model/sources.js";
import { Budget } from "../../numeric/budget.js";
import { diskFiles } from "../files/read-file.js";
import { checkOutputs } from "../files/reports.js";
import type { SearchFlagValues } from "../flags/shared-flags.js";
import { solveOptionsFrom } from "../flags/shared-flags.js";
import { withFlags } from "./blame.js";
import { checkTidyRows, loadOptionsFrom, type ModelFlagValues, requireMarket } from "./model.js";

export interface SweepFlagValues extends ModelFlagValues, SearchFlagValues, Omit<Scenario, "cases"> {
  readonly jobs?: number;
}

interface LoadedSweep extends Sources {
  readonly title?: string;
  readonly market: Market;
  readonly scenario: GeneralScenario;
  readonly locate: Locator;
}

/** An axis or a draw on the command line takes the place of the file's of the same target, or else comes after them all. */
function mergeAxes(fromFile: readonly string[], fromFlags: readonly string[]): string[] {
  const axes = [...fromFile];
  const targets = fromFile.map((axis) => splitChange(axis).target);
  for (const axis of fromFlags) {
    const index = targets.indexOf(splitChange(axis).target);
    if (index < 0) axes.push(axis);
    else axes[index] = axis;
  }
  return axes;
}

/** Also makes sure that the reports can be written. */
export async function loadSweep(path: string, flags: SweepFlagValues): Promise<LoadedSweep> {
  const { set = [], vary = [], draw = [], out = [] } = flags;
  const source = diskFiles();
  const clock = new Budget(flags.timeLimit ?? DEFAULT_OPTIONS.timeLimit);
  const options = loadOptionsFrom(flags, [...set, ...vary, ...draw], clock);
  const fromModel = async (): Promise<LoadedScenario> => {
    const loaded = await loadModel(source, path, options);
    return { loaded, files: loaded.files, notes: loaded.notes, set: [], vary: [] };
  };
  const isScenario = await isScenarioFile(source, path, options);
  const { title, loaded, files, notes, ...file } = isScenario
    ? await loadScenario(source, path, options)
    : await fromModel();
  checkOutputs(out, files);
  checkTidyRows(loaded.model, flags);
  const scenario = {
    set: [...file.set, ...set],
    vary: mergeAxes(file.vary, vary),
    draw: mergeAxes(file.draw ?? [], draw),
    draws: flags.draws ?? file.draws,
    seed: flags.seed ?? file.seed,
    merge: flags.merge ?? file.merge,
    cases: file.cases,
  };
  const locate = withFlags(loaded, scenario.set, solveOptionsFrom(flags));
  return { title, market: requireMarket(loaded.model, path, "a sweep"), scenario, files, notes, locate };
}
