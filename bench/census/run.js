/**
 * A census of realistic markets: how many reach the status that the README promises, and how soon.
 *
 * A kind of market has:
 *
 *   plain(random, size)   a market with no feature
 *   features              by name: (market, random) => the market with that feature
 *   sizes                 each is drawn once with no feature, with each feature, and with each pair
 *   promise(pair)         "all", "one" or "local"
 *   groupOf(pair)         where it has several families: which one
 *   goal                  the percent that must reach it in time, if not the usual
 */
import { InputError, solve } from "../../dist/index.js";
import { randomSourceFor } from "../../test/support/random.js";
import { ms } from "../measure.js";
import { FLEETS } from "./fleets.js";
import { NETWORKS } from "./networks.js";
import { PRODUCT_MARKETS } from "./products.js";

const SECONDS = 2;
const USUAL_GOAL = 99;

const hasWarning = ({ warnings }, wanted) => warnings.some(({ code }) => code === wanted);

/** Where there are too many equilibria to list, or a continuum, a list that stands for them and a proven range are promised. */
const hasAll = (solution) =>
  solution.complete ||
  solution.search.stoppedBy === "max-equilibria" ||
  (solution.search.stoppedBy === null && hasWarning(solution, "continuum"));
const hasAny = (solution) => hasAll(solution) || solution.equilibria.length > 0;
const KEEPS = { all: hasAll, one: (solution) => hasAny(solution) && solution.status !== "local", local: hasAny };

/** The reasons for which docs/market-power.md and docs/linked.md say that a pair is not allowed. */
const NOT_ALLOWED = /cannot be combined|a leader can have no|This follower has|need a pool/;

/** Every market of the census. Its seed comes from its label, so a new feature leaves the others as they were. */
export function* censusMarkets(edition = 1) {
  for (const kind of [...FLEETS, ...PRODUCT_MARKETS, ...NETWORKS]) {
    const names = Object.keys(kind.features);
    const pairs = names.flatMap((first, k) => names.slice(k).map((second) => [...new Set([first, second])]));
    for (const pair of [[], ...pairs]) {
      for (const [rank, size] of kind.sizes.entries()) {
        const label = `${kind.name}: ${pair.join(" + ") || "plain"}, size ${rank + 1}`;
        const draw = () => {
          const random = randomSourceFor(`${label} ${edition}`);
          return pair.reduce((market, name) => kind.features[name](market, random), kind.plain(random, size));
        };
        const family = kind.groupOf ? `${kind.name}, ${kind.groupOf(pair)}` : kind.name;
        yield { label, family, draw, promise: kind.promise(pair), goal: kind.goal ?? USUAL_GOAL };
      }
    }
  }
}

/** Null for a pair that is not allowed. Any other refusal is a miss. */
export function outcomeOf({ draw, promise }) {
  const market = draw();
  const started = performance.now();
  try {
    const solution = solve(market, { timeLimit: SECONDS });
    const milliseconds = performance.now() - started;
    return { milliseconds, isKept: KEEPS[promise](solution) && milliseconds <= 1000 * SECONDS, why: solution.status };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (NOT_ALLOWED.test(error.message)) return null;
    return { milliseconds: performance.now() - started, isKept: false, why: error.message };
  }
}

/** Each miss is named on standard error. `OLIGO_CENSUS`, a pattern, picks markets by their labels. */
export function censusTable() {
  const chosen = new RegExp(process.env.OLIGO_CENSUS ?? "");
  const families = new Map();
  for (const entry of censusMarkets(Number(process.env.OLIGO_SEED ?? 1))) {
    const outcome = chosen.test(entry.label) && outcomeOf(entry);
    if (!outcome) continue;
    if (!outcome.isKept) console.error(`${entry.label}: ${outcome.why} after ${ms(outcome.milliseconds)}`);
    if (!families.has(entry.family)) families.set(entry.family, { goal: entry.goal, outcomes: [] });
    families.get(entry.family).outcomes.push(outcome);
  }
  const rows = [...families].map(([family, { goal, outcomes }]) => {
    const times = outcomes.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
    const percent = (100 * outcomes.filter(({ isKept }) => isKept).length) / outcomes.length;
    if (percent < goal) process.exitCode = 1;
    const target = percent < goal ? `${goal}%: MISSED` : `${goal}%`;
    return [family, outcomes.length, `${percent.toFixed(1)}%`, target, ms(times[times.length >> 1]), ms(times.at(-1))];
  });
  return [["Family", "Markets", `As promised within ${SECONDS} s`, "Goal", "Median", "Slowest"], ...rows];
}
