import type { GeneralScenario } from "../../analysis/sweep/plan.js";
import { isScenarioFile, loadScenario } from "../../input/load-scenario.js";
import type { Locator } from "../../input/market/locate.js";
import { parseAxis } from "../../model/changes.js";
import type { Market } from "../../model/market.js";
import type { Sources } from "../../model/sources.js";
import { checkOutputs } from "../../report/export.js";
import { loadFromFlags, type ModelFlagValues, requireMarket } from "../load.js";
import { withFlags } from "../locate.js";

interface LoadedSweep extends Sources {
  readonly title?: string;
  readonly market: Market;
  readonly scenario: GeneralScenario;
  readonly locate: Locator;
}

/** An axis on the command line takes the place of the file's axis of the same target, or else comes after them all. */
function mergeAxes(fromFile: readonly string[], fromFlags: readonly string[]): string[] {
  const axes = [...fromFile];
  const targets = fromFile.map((axis) => parseAxis(axis).target);
  for (const axis of fromFlags) {
    const place = targets.indexOf(parseAxis(axis).target);
    axes[place < 0 ? axes.length : place] = axis;
  }
  return axes;
}

/** Reads a scenario file or a model, adds what the flags say, and makes sure that the reports can be written. */
export async function loadSweep(
  path: string,
  flags: ModelFlagValues & { readonly vary?: readonly string[] },
): Promise<LoadedSweep> {
  const { set = [], vary = [], out = [] } = flags;
  if (!(await isScenarioFile(path, flags))) {
    const { model, files, notes, locate } = await loadFromFlags(path, { ...flags, set: [] });
    const market = requireMarket(model, path, "a sweep");
    return { market, scenario: { set, vary }, files, notes, locate: withFlags(locate, set) };
  }
  const { title, loaded, files, notes, ...file } = await loadScenario(path, {
    ...flags,
    crossPrice: flags["cross-price"],
  });
  checkOutputs(out, files);
  const scenario = { set: [...file.set, ...set], vary: mergeAxes(file.vary, vary), cases: file.cases };
  const locate = withFlags(loaded.locate, scenario.set);
  return { title, market: requireMarket(loaded.model, path, "a sweep"), scenario, files, notes, locate };
}
