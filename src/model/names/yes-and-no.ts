/** The ways in which a cell says yes or no. */
import { foldName } from "./folding.js";

export const YES_AND_NO: Readonly<Record<string, number>> = { yes: 1, no: 0, y: 1, n: 0, true: 1, false: 0 };

/** "1" for any yes, and "0" for any no. */
export function foldAnswer(text: string): string {
  const word = foldName(text);
  return Object.hasOwn(YES_AND_NO, word) ? String(YES_AND_NO[word]) : word;
}

/** Whether the texts are answers, but for blanks. Beside S, N is the north; and with no yes, NO may be Norway. */
export function holdsAnswers(texts: readonly string[]): boolean {
  const answers = [...new Set(texts)].filter((text) => text !== "").map(foldAnswer);
  return answers.every((answer) => answer === "0" || answer === "1") && (answers.includes("1") || answers.length === 1);
}
