/** Goals for demand that is not linear. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { stringify } from "csv-stringify/sync";
import { observedProducts } from "./markets.js";
import { figure, inStarts, ms, timedProcess } from "./measure.js";

function race(name, nesting) {
  const { ours, theirs } = JSON.parse(
    timedProcess(".", [fileURLToPath(new URL("dense.js", import.meta.url)), String(nesting)], 1).stdout,
  );
  return figure(
    `Speed on 1,000 ${name} products, against the dense iteration`,
    `${ms(ours)} against ${ms(theirs)}`,
    theirs / ours,
  );
}

export function mergerGoals(folder) {
  writeFileSync(join(folder, "observed.csv"), stringify(observedProducts(10_000), { header: true }));
  writeFileSync(
    join(folder, "observed.json"),
    JSON.stringify({ game: "bertrand", observed: "observed.csv", demand: { type: "logit", outsideShare: 0.3 } }),
  );
  const args = ["compare", "observed.json", "--merge", "F1", "--merge", "F2"];
  return [
    inStarts("A logit merger of 10,000 products, calibration included", folder, args, 39),
    race("logit", 0),
    race("nested-logit", 0.5),
  ];
}
