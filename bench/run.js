/** Prints the benchmark's tables. Name some of its parts to run only those. */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { censusTable } from "./census/run.js";
import { commandGoals } from "./commands.js";
import { conductGoals } from "./conduct.js";
import { exploreGoals } from "./explore.js";
import { hardGoals } from "./hard.js";
import { libraryGoals } from "./library.js";
import { linkedGoals } from "./linked.js";
import { mergerGoals } from "./mergers.js";
import { methodTable } from "./methods.js";
import { sweepGoals } from "./sweeps.js";

function goalTable(goals) {
  if (goals.some(({ met }) => !met)) process.exitCode = 1;
  const row = ({ what, measured, ratio, target, met }) => [
    what,
    measured,
    ratio === undefined ? "" : Number(ratio.toPrecision(3)),
    met ? target : `${target}: MISSED`,
  ];
  return [["What", "Measured", "Ratio", "Goal"], ...goals.map(row)];
}

const PARTS = {
  library: () => goalTable(libraryGoals()),
  hard: () => goalTable(hardGoals()),
  commands: (folder) => goalTable(commandGoals(folder)),
  sweeps: async (folder) => goalTable(await sweepGoals(folder)),
  mergers: (folder) => goalTable(mergerGoals(folder)),
  conduct: (folder) => goalTable(conductGoals(folder)),
  linked: (folder) => goalTable(linkedGoals(folder)),
  explore: async (folder) => goalTable(await exploreGoals(folder)),
  census: censusTable,
  methods: methodTable,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const folder = mkdtempSync(join(tmpdir(), "oligo-bench-"));
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
try {
  for (const name of chosen) {
    const [header, ...rows] = await PARTS[name](folder);
    console.log(
      `\n${[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
