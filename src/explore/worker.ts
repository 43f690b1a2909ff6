/** The page's worker. It reads, solves and draws, one request at a time. */

import { solve } from "../analysis/solve.js";
import { isMarket } from "../games/kinds.js";
import { InputError } from "../model/errors/input-error.js";
import { titleOf } from "../report/shared/verdict.js";
import { modelArchive, reportFile } from "./downloads.js";
import type { Opening } from "./open-workspace.js";
import { open } from "./open-workspace.js";
import type { Message, Opened, Progress, Request, Workspace } from "./protocol.js";
import { Results } from "./results.js";
import { slidersOf } from "./sliders.js";
import { viewOf } from "./view.js";

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** The sliders' ranges go by the starting point if it is found within so many seconds. */
const SECONDS_FOR_START = 0.2;

let opening: Opening;
let results: Results | undefined;
let lastReportTime = 0;

const say = (message: Message): void => postMessage(message);

function reportProgress(progress: Progress): void {
  if (performance.now() - lastReportTime < MILLISECONDS_BETWEEN_REPORTS) return;
  lastReportTime = performance.now();
  say({ progress });
}

async function opened(workspace: Workspace): Promise<Opened> {
  opening = await open(workspace);
  const { loaded, problemsOf: _problemsOf, ...read } = opening;
  results = loaded && new Results(loaded, reportProgress);
  if (!results) return { title: workspace.entry, ...read };
  if (!isMarket(results.loaded.model)) return { title: titleOf(results.loaded.model), ...read };
  const { market } = results;
  const start = solve(market, { timeLimit: SECONDS_FOR_START }).equilibria.at(0);
  return { title: titleOf(market), ...read, sliders: slidersOf(market, start) };
}

async function answerTo({ verb, ask }: Request): Promise<Message> {
  try {
    if (verb === "open") return { answer: await opened(ask) };
    if (verb === "view") return { answer: viewOf(results!, ask) };
    return {
      answer: ask.extension === ".zip" ? modelArchive(results!, ask) : await reportFile(results!, ask, ask.extension),
    };
  } catch (error) {
    if (!(error instanceof InputError))
      return { failure: `This is a bug in Oligo, not in your input. ${String(error)}` };
    if (verb !== "view") return { failure: error.message };
    // The files were sound, so a slider is to blame.
    const problems = ask.set.length > 0 ? [{ text: error.message }] : opening.problemsOf(error);
    return { answer: { problems, finding: [], cards: [], html: "", command: "" } };
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  lastReportTime = performance.now();
  void answerTo(data).then(say);
});
