/** What a workbook's number formats say of a number. A date or a time is stored as a count of days. */
import type { Cell } from "../grid.js";

export type Display = "number" | "money" | "percent" | "date" | "time";

/** The formats that every spreadsheet knows by number (ECMA-376, part 1, 18.8.30). From 27 on they depend on the language. */
const BUILT_IN: readonly (readonly [RegExp, Display])[] = [
  [/^([5-8]|4[24])$/, "money"],
  [/^(9|10)$/, "percent"],
  [/^(1[89]|2[01]|3[23]|4[5-7]|7[5-9]|80)$/, "time"],
  [/^(1[4-7]|22|2[7-9]|3[0-6]|5[0-8]|7[1-4]|81)$/, "date"],
];

/** No format is longer. */
const LONGEST_CODE = 255;
const SECONDS_PER_HOUR = 3600;
const SECONDS_PER_DAY = 24 * SECONDS_PER_HOUR;

export function displayOfFormat(id: string, code: string | undefined): Display {
  if (code === undefined) return BUILT_IN.find(([ids]) => ids.test(id))?.[1] ?? "number";
  const whole = code.slice(0, LONGEST_CODE);
  const bare = whole.replace(/"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*]./gi, "").replace(/s\.0+/gi, "s");
  if (bare.includes("%")) return "percent";
  // A format with a place for digits shows a number, whatever letters of a unit stand beside it.
  if (/[0#?]|general/i.test(bare) || !/[dmyhs]/i.test(bare))
    return /\p{Sc}(?!-)|EUR|USD|GBP|CHF/u.test(whole) ? "money" : "number";
  return /[dy]/i.test(bare) || !/[hs]/i.test(bare) ? "date" : "time";
}

/** A date or a time becomes text, so that it is never taken for an amount: Excel turns a typed 1.5 into one in some languages. */
export function shownAs(display: Display, number: number, epoch: number): Cell {
  if (display !== "date" && display !== "time") return number;
  const seconds = Math.round(number * SECONDS_PER_DAY);
  const date = new Date(epoch + seconds * 1000);
  if (Number.isNaN(date.getTime())) return "#NUM!";
  const [day, time] = date.toISOString().slice(0, 19).split("T");
  // A time of day has no date, and may run on to 24:00. Under a time format, a larger number has one that is not shown.
  if (seconds >= 0 && seconds < (display === "time" ? 366 * SECONDS_PER_DAY : SECONDS_PER_DAY)) {
    const hours = String(Math.floor(seconds / SECONDS_PER_HOUR)).padStart(2, "0");
    const minutesAndSeconds = time.slice(2).replace(/(?<=^:\d\d):00$/, "");
    return hours + minutesAndSeconds;
  }
  return time === "00:00:00" ? day : `${day} ${time}`;
}
