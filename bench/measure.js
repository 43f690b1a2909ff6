import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ENTRY = fileURLToPath(new URL("../bin/run.js", import.meta.url));

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Extra certificates slow every start of Node, which would hide the command's own time. */
const PLAIN_START = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** The median time of some runs in milliseconds, after as many again to warm up, and the last run's result. */
export function timed(work, runs) {
  let result;
  const times = Array.from({ length: 2 * runs }, () => {
    const started = performance.now();
    result = work();
    return performance.now() - started;
  });
  return { milliseconds: times.slice(runs).sort((a, b) => a - b)[runs >> 1], result };
}

/** Runs Node a few times and keeps the fastest, which is the least disturbed by whatever else the machine is doing. */
export function timedProcess(folder, args, runs) {
  const samples = Array.from({ length: runs }, () => {
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      env: PLAIN_START,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status !== 0) throw new Error(`${args.join(" ")} failed: ${stderr}`);
    return { seconds: (performance.now() - started) / 1000, stdout, stderr };
  });
  return samples.reduce((best, sample) => (sample.seconds < best.seconds ? sample : best));
}

export function peakMegabytes(folder, args) {
  const { stderr } = timedProcess(folder, ["--import", REPORT_MEMORY, ...args], 1);
  return Number(/peak (\d+)\s*$/.exec(stderr)[1]) / 1024;
}

/** The whole command, in starts of bare Node. The two take turns, so that both meet the same machine. */
export function inStarts(what, folder, args, limit, { runs = 7 } = {}) {
  const laps = Array.from({ length: runs }, () =>
    [
      ["-e", "0"],
      [ENTRY, ...args],
    ].map((words) => timedProcess(folder, words, 1).seconds),
  );
  const [bare, whole] = [0, 1].map((side) => 1000 * Math.min(...laps.map((lap) => lap[side])));
  return atMost(`${what}, in starts of bare Node`, `${ms(whole)} against ${ms(bare)}`, whole / bare, limit);
}

/** A figure that is kept an eye on, with no goal. */
export function figure(what, measured, ratio) {
  return { what, measured, ratio, target: "none", met: true };
}

/** With no limit, it is a figure. */
export function atMost(what, measured, ratio, limit) {
  const goal = limit !== undefined && { target: `at most ${limit}`, met: ratio <= limit };
  return { ...figure(what, measured, ratio), ...goal };
}

export function atLeast(what, measured, ratio, limit) {
  const goal = limit !== undefined && { target: `at least ${limit}`, met: ratio >= limit };
  return { ...figure(what, measured, ratio), ...goal };
}

export const ms = (milliseconds) => `${Number(milliseconds.toPrecision(3)).toLocaleString("en-US")} ms`;
