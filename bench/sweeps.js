/** Goals for sweeps, each a ratio between two runs of the whole command. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeMarket } from "./commands.js";
import { convexFirms, lumpyFirms } from "./markets.js";
import { atMost, ENTRY, figure, inStarts, peakMegabytes, timedProcess } from "./measure.js";

const sweep = (...args) => ["sweep", ...args, "--decimal", "point"];

/** Writes `market.json`, and the scenario `hours.json` in which its demand swings through each day. */
function writeHalfHours(folder, market, count) {
  const swing = (k) => 1 + 0.15 * Math.sin((k * Math.PI) / 24) + 0.05 * Math.sin(k / 53);
  const rows = Array.from({ length: count }, (_, k) => `half-hour ${k + 1},${market.demand.intercept * swing(k)}\n`);
  writeMarket(folder, "market", market);
  writeFileSync(join(folder, "hours.csv"), `label,demand.intercept\n${rows.join("")}`);
  writeFileSync(join(folder, "hours.json"), JSON.stringify({ model: "market.json", cases: "hours.csv" }));
}

/** Each plant is its own firm, which makes the CSV as long as it can be. */
function monthFigure(folder) {
  writeHalfHours(folder, convexFirms(200), 1440);
  return inStarts("1,440 points on 200 plants to CSV", folder, sweep("hours.json", "--out", "out.csv"));
}

/** Each thread has its own heap, so both runs are held to the same number. */
function memoryGoal(folder) {
  writeMarket(folder, "market", convexFirms(5));
  const [few, many] = [10_000, 100_000].map((count) => {
    const axis = `F1.capacity=0.001:${count / 1000}:0.001`;
    return peakMegabytes(folder, [ENTRY, ...sweep("market.json", "--vary", axis, "--jobs", "2", "--out", "out.csv")]);
  });
  const measured = `${many.toFixed(0)} MB against ${few.toFixed(0)} MB`;
  return atMost("Peak memory of 100,000 points, against 10,000", measured, many / few, 2);
}

/** Each thread takes some two seconds to start and warm up, whatever the number of jobs. */
function coresFigure(folder) {
  writeHalfHours(folder, lumpyFirms(300, 1, 0.3), 2160);
  const [one, two] = ["1", "2"].map(
    (jobs) => timedProcess(folder, [ENTRY, ...sweep("hours.json", "--jobs", jobs)], 2).seconds,
  );
  return figure(
    "Speed of a slow sweep with two jobs, against one",
    `${two.toFixed(1)} s against ${one.toFixed(1)} s`,
    one / two,
  );
}

export async function sweepGoals(folder) {
  return [monthFigure(folder), memoryGoal(folder), coresFigure(folder)];
}
