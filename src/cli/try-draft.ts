/** Solves a draft before it is written, so that its gaps can say what stands in the way. */
import type { Market } from "../games/kinds.js";
import type { Files } from "../input/files.js";
import { loadModel } from "../input/load-model.js";
import { InputError, type InputProblem } from "../model/errors/input-error.js";
import type { Solution } from "../model/solution.js";
import type { TextFiles } from "../report/formats/model-files.js";
import { verdictOn } from "../report/shared/verdict.js";
import { counted } from "../words/phrases.js";
import { inFolder } from "./files/write-folder.js";
import { callInterruptibly } from "./threads/interruptible.js";

/** In seconds. Nearly every plant list takes far less, and a draft is no place to wait for a search. */
const TIME_LIMIT = 3;

export interface Trial {
  /** For the analyst, in a sentence or two. */
  readonly outcome: string;
  readonly gaps: readonly string[];
}

/** `drafted` are the files that are to go into the folder, by name. The model is the first. The `known` gaps are not told again. */
export async function tryDraft(
  disk: Files,
  folder: string,
  drafted: TextFiles,
  known: readonly string[],
): Promise<Trial> {
  const texts = new Map(Object.entries(drafted).map(([name, text]) => [inFolder(folder, name), text]));
  const [modelFile] = texts.keys();
  const source: Files = {
    ...disk,
    read: async (path) => {
      const text = texts.get(path);
      return text === undefined ? disk.read(path) : new TextEncoder().encode(text);
    },
  };
  try {
    const { model, locate } = await loadModel(source, modelFile);
    const solution = await callInterruptibly({ verb: "solve", model, options: { timeLimit: TIME_LIMIT } }, locate);
    return trialOf(model as Market, solution as Solution);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const untold = error.problems.filter(({ cause }) => !known.some((gap) => gap.endsWith(cause)));
    return { outcome: "The draft does not solve until its gaps are filled.", gaps: obstacles(untold) };
  }
}

function trialOf(market: Market, solution: Solution): Trial {
  const verdict = verdictOn(market, solution);
  if (solution.equilibria.length > 0) return { outcome: `The draft solves. ${verdict}`, gaps: [] };
  if (solution.search.stoppedBy !== null)
    return { outcome: "The draft can be read.", gaps: [`It was not solved within ${TIME_LIMIT} s. Give it longer.`] };
  const reasons = solution.warnings.map(({ message }) => message);
  return { outcome: "The draft does not solve.", gaps: [[verdict, ...reasons].join(" ")] };
}

/** Problems that differ only in their rows and figures are told once, at the first. */
function obstacles(problems: readonly InputProblem[]): string[] {
  const kinds = new Map<string, InputProblem[]>();
  for (const problem of problems) {
    const kind = [problem.file, problem.column, problem.cause.replace(/"[^"]*"|[\d.]+/g, "")].join("\0");
    kinds.set(kind, [...(kinds.get(kind) ?? []), problem]);
  }
  return [...kinds.values()].map(([first, ...alike]) => {
    const more = alike.length > 0 ? ` So too in ${counted(alike.length, "more row")}.` : "";
    return `It does not solve: ${new InputError(first).message}${more}`;
  });
}
