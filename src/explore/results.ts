/** The results behind the page. Each is what one command would give, and comes with that command. */

import type { Side } from "../analysis/compare/side.js";
import { comparisonOf, marketAfter, startingPoint } from "../analysis/compare.js";
import { solve } from "../analysis/solve.js";
import { runStages } from "../analysis/study/stages.js";
import { planSweep } from "../analysis/sweep/make-plan.js";
import type { Market } from "../games/kinds.js";
import { applyChanges, isMarket } from "../games/kinds.js";
import { callsForRefit } from "../games/shared/analyses/observed-changes.js";
import { reportedSweep } from "../jobs/reported-sweep.js";
import type { SweepJob } from "../jobs/sweep-tasks.js";
import { parseChange, splitChange } from "../model/changes/parse.js";
import type { SolveOptions } from "../model/options.js";
import { DEFAULT_OPTIONS } from "../model/options.js";
import type { Subject } from "../report/subject.js";
import { pathArgument } from "../words/command-line.js";
import type { Loaded } from "./open-workspace.js";
import type { Progress, Settings } from "./protocol.js";

export interface Result {
  readonly subject: Subject;
  /** After `oligo`. */
  readonly words: readonly string[];
}

/** The markets last solved are remembered, since the starting point is needed at every move of a slider. */
const REMEMBERED = 4;

export class Results {
  readonly loaded: Loaded;
  private readonly onProgress: (progress: Progress) => void;
  private readonly solved = new Map<string, Side>();

  constructor(loaded: Loaded, onProgress: (progress: Progress) => void) {
    this.loaded = loaded;
    this.onProgress = onProgress;
  }

  /** The market at the starting point. A bare MVI has none. */
  get market(): Market {
    const { model } = this.loaded;
    if (!isMarket(model)) throw new Error("The model is not a market.");
    return model;
  }

  /** What changes are measured from. An assumption of an observed model holds on both sides, as in `compare`. */
  start({ set }: Pick<Settings, "set">): Side {
    return this.side({ set: set.filter((change) => callsForRefit(this.market, parseChange(change))), merge: [] });
  }

  /** The market after some changes and a merger. */
  side({ set, merge }: Pick<Settings, "set" | "merge">): Side {
    const key = JSON.stringify([set, merge]);
    const known = this.solved.get(key) ?? this.solve(this.changed({ set, merge }));
    // A map keeps its keys in the order of their insertion, so the first is the one used longest ago.
    this.solved.delete(key);
    this.solved.set(key, known);
    if (this.solved.size > REMEMBERED) this.solved.delete(this.solved.keys().next().value!);
    return known;
  }

  changed({ set, merge }: Pick<Settings, "set" | "merge">): Market {
    if (merge.length === 0) return applyChanges(this.market, set.map(parseChange));
    const { market, intervention } = startingPoint(this.market, { set, merge });
    return marketAfter(market, intervention);
  }

  /** What the tab shows. Only `compare` takes a merger, so it also stands for the result of one. */
  forTab(settings: Settings): Result {
    const { model } = this.loaded;
    const { tab, axis, set, merge } = settings;
    if (!isMarket(model))
      return { subject: { kind: "mvi", model, result: solve(model, this.withProgress()) }, words: this.words("solve") };
    if (tab === "sweep" && axis) return this.swept(settings, axis);
    const { market, solution } = this.side(settings);
    const { market: before, intervention } = startingPoint(this.market, { set, merge });
    const changes = intervention.set ?? [];
    if (merge.length === 0 && (tab !== "changes" || changes.length === 0))
      return { subject: { kind: "solve", model: market, result: solution }, words: this.words("solve", settings) };
    const result = comparisonOf(this.start(settings), { market, solution }, merge, this.withProgress());
    return {
      subject: { kind: "compare", before, after: market, changes, result },
      words: this.words("compare", settings),
    };
  }

  /** A command on the files as they were opened. */
  words(verb: string, { set, merge }: Pick<Settings, "set" | "merge"> = { set: [], merge: [] }): string[] {
    const { held, flags } = this.loaded;
    return [
      verb,
      pathArgument(held[0].name),
      ...flags,
      ...merge.flatMap((firm) => ["--merge", firm]),
      ...set.flatMap((change) => ["--set", change]),
    ];
  }

  private solve(market: Market): Side {
    return { market, solution: solve(market, this.withProgress()) };
  }

  /** A search polls `shouldStop` often, which is the chance to say that it is alive. It is stopped by ending its worker. */
  private withProgress(): SolveOptions {
    const started = performance.now();
    const shouldStop = (): boolean => {
      const seconds = (performance.now() - started) / 1000;
      const { timeLimit } = DEFAULT_OPTIONS;
      this.onProgress({
        text: `Searching: ${Math.floor(seconds)} s of at most ${timeLimit}`,
        part: seconds / timeLimit,
      });
      return false;
    };
    return { shouldStop };
  }

  private swept({ set: given, merge }: Settings, axis: string): Result {
    const { target } = splitChange(axis);
    const set = given.filter((change) => splitChange(change).target !== target);
    const job: SweepJob = {
      market: this.market,
      scenario: { set, merge, vary: [axis] },
      options: {},
      wants: { csv: false, json: false, point: true },
      rows: "firms",
    };
    const sweep = reportedSweep(planSweep(job.market, job.scenario, job.options), job);
    runStages(sweep.stages, {
      onProgress: ({ inputs, noun }, done) =>
        this.onProgress({ text: `Sweeping: ${done} of ${inputs.length} ${noun}`, part: done / inputs.length }),
    });
    return { subject: sweep.subject(), words: [...this.words("sweep", { set, merge }), "--vary", axis] };
  }
}
