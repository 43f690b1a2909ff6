/**
 * Each release's file holds calls and commands, with what that release answered to ten digits. It must never be edited.
 * Wording, times and counts of boxes were left out or reduced to their type, since no program may rest on them.
 */
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { folderWith, ROOT, runCommand } from "../support/cli.js";
import { CORRECTIONS } from "./corrections.js";

/** A release's commands run among its own `files`, and those in `inputs`. */
const RELEASES = [{ file: "1.0.0.json" }, { file: "second-release.json", inputs: "test/input/version-2" }];

/** The monotonic method promises no more digits than this. */
const AGREEMENT = 1e-6;

/** Where `now` departs from `then`. It may have more fields, and more warnings. */
function departures(now, then, path) {
  if (then === `any ${typeof now}`) return [];
  if (typeof then === "number" && typeof now === "number") {
    return Math.abs(now - then) <= AGREEMENT * Math.max(1, Math.abs(then)) ? [] : [`${path}: ${now}, not ${then}`];
  }
  if (typeof then !== "object" || !then || !now) return now === then ? [] : [`${path}: ${now}, not ${then}`];
  if (path.endsWith(".warnings")) {
    return then.filter(({ code }) => !now.some((each) => each.code === code)).map(({ code }) => `${path}: no ${code}`);
  }
  if (Array.isArray(then) && now.length !== then.length) return [`${path}: ${now.length} items, not ${then.length}`];
  return Object.keys(then).flatMap((key) => departures(now[key], then[key], `${path}.${key}`));
}

/** The answer departs from the frozen one in just the fields that were corrected. */
function expectAnswer(name, now, then) {
  const found = Object.keys(then).flatMap((key) => departures(now[key], then[key], key));
  const corrected = CORRECTIONS.filter(({ cases }) => cases.includes(name)).flatMap(({ fields }) => fields);
  const isIn = (departure, field) => departure.startsWith(`${field}.`) || departure.startsWith(`${field}:`);
  expect({
    departures: found.filter((departure) => !corrected.some((field) => isIn(departure, field))),
    uncorrected: corrected.filter((field) => !found.some((departure) => isIn(departure, field))),
  }).toEqual({ departures: [], uncorrected: [] });
}

describe.each(RELEASES)("$file", ({ file, inputs }) => {
  const released = JSON.parse(readFileSync(new URL(file, import.meta.url), "utf8"));

  test("the library exports what it did", () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(released.exports));
  });

  test.each(released.calls.map((call) => [call.name, call]))("%s", (name, { verb, args, result }) => {
    expectAnswer(name, { result: JSON.parse(JSON.stringify(Reflect.get(library, verb)(...args))) }, { result });
  });

  test.each(released.commands.map((command) => [command.line, command]))("oligo %s", async (line, then) => {
    const cwd = folderWith(released.files);
    if (inputs) cpSync(join(ROOT, inputs), cwd, { recursive: true });
    const words = line.split(" ");
    const { status, stdout } = await runCommand(then.result ? [...words, "--json"] : words, { cwd });
    const columns = then.columns && readFileSync(join(cwd, "out.csv"), "utf8").split("\n")[0].split(",");
    const now = {
      line,
      exit: status,
      writes: then.writes?.filter((name) => existsSync(join(cwd, name))),
      columns: columns?.slice(0, then.columns.length),
      result: then.result && JSON.parse(stdout),
    };
    expectAnswer(line, now, then);
  });
});
