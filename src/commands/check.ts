import { check } from "../analysis/check.js";
import { command } from "../cli/command.js";
import { MODEL_ARGUMENT, MODEL_FLAGS, REPORT_FLAGS } from "../cli/flags.js";
import type { ModelFlagValues } from "../cli/load.js";
import { loadFromFlags } from "../cli/load.js";
import { presentResult } from "../cli/present.js";
import { located } from "../input/market/locate.js";

export const checkCommand = command<ModelFlagValues>("check", {
  summary: "Validate a model, and show how it was read and the MVI that it becomes.",
  examples: ["oligo check models/refiners.json", "oligo check models/sodas.json --json"],
  args: MODEL_ARGUMENT,
  flags: [...REPORT_FLAGS, ...MODEL_FLAGS],

  async run([path], flags) {
    const loaded = await loadFromFlags(path, flags);
    const { model, columns, locate } = loaded;
    await presentResult(
      { kind: "check", model, columns, result: await located(locate, () => check(model)) },
      flags,
      loaded,
    );
  },
});
