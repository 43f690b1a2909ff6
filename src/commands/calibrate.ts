import { command, exitCodeOf, GAME_ARGUMENT, gameNamed } from "../cli/command.js";
import { anyNumber, anyText, flag, group, JSON_FLAG, namedTexts, positiveNumber, READ_FLAGS } from "../cli/flags.js";
import type { ObservedFlagValues } from "../cli/observations.js";
import { loadObservations } from "../cli/observations.js";
import { warn } from "../cli/output.js";
import { presentResult } from "../cli/present.js";
import { runJob } from "../cli/threads/run-job.js";
import { allOf } from "../words/phrases.js";

export const calibrateCommand = command<ObservedFlagValues & { readonly out: string; readonly json?: boolean }>(
  "calibrate",
  {
    summary: "Write a model that reproduces an observed market.",
    details:
      "For cournot the table has firm and quantity. For bertrand it has firm, product, price, quantity and at least one margin. A share may stand for each quantity.",
    examples: [
      "oligo calibrate cournot data/cement-observed.csv --price 110 --elasticity 0.9 --out cement",
      "oligo calibrate bertrand data/beer-observed.csv --outside-share 0.3 --out beer",
    ],
    args: { ...GAME_ARGUMENT, OBSERVED: "the table of observations" },
    flags: [
      flag(
        "--out <DIR>",
        "the folder to write to; a different model there is kept as .bak files",
        anyText,
      ).makeOptionMandatory(),
      JSON_FLAG,
      ...group(
        "Demand",
        flag(
          "--demand <TYPE>",
          "linear (default); for cournot, isoelastic; for bertrand, logit, nested-logit, ces or pcaids",
          anyText,
        ),
        flag("--price <NUMBER>", "for cournot, the market price", positiveNumber),
        flag("--elasticity <NUMBER>", "the elasticity of the whole market's demand", anyNumber),
        flag("--outside-share <FRACTION>", "for bertrand, instead, the share of buying nothing (default 0)", anyNumber),
        flag("--nesting <FRACTION>", "for nested logit, how alike a nest's products are", anyNumber),
        flag("--diversions <FILE>", "for linear bertrand demand, a square table: row from, column to", anyText),
      ),
      ...group(
        "Input",
        flag(
          "--columns <NAME=HEADER>",
          "the table's own header for a column, or =FORMULA to compute it, as in margin==1-cost/price",
          namedTexts,
        ),
        flag("--where <COLUMN=VALUE>", "keep only such rows; repeat it for several values or columns", namedTexts),
      ),
      ...READ_FLAGS,
    ],

    async run([game, path], flags) {
      const loaded = await loadObservations(gameNamed(game), path, flags);
      const result = await runJob({ verb: "calibrate", model: loaded.observed, options: {} }, loaded.locate);
      const [{ modelFiles }, { writeFolder }] = await Promise.all([
        import("../report/model-files.js"),
        import("../cli/files/write-folder.js"),
      ]);
      const { written, kept } = await writeFolder(flags.out, modelFiles(result.market), loaded.files);
      if (kept.length > 0) warn(`Note: ${flags.out} held a different model. Its files are kept as ${allOf(kept)}.`);
      process.exitCode = exitCodeOf(result.baseline.status);
      await presentResult({ kind: "calibrate", result, written }, { json: flags.json }, loaded);
    },
  },
);
