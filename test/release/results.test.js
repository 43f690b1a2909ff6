/**
 * `1.0.0.json` holds calls and commands, with what that release answered to ten digits. It must never be edited. Wording
 * and counts of boxes were left out, since no program may rest on them.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { folderWith, runCommand } from "../support/cli.js";

const released = JSON.parse(readFileSync(new URL("1.0.0.json", import.meta.url), "utf8"));

/** The monotonic method promises no more digits than this. */
const AGREEMENT = 1e-6;

/** Where `now` departs from `then`. It may have more fields, and more warnings. */
function departures(now, then, path = "result") {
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

test("the library exports what it did", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released.exports));
});

test.each(released.calls.map((call) => [call.name, call]))("%s", (_, { verb, args, result }) => {
  expect(departures(JSON.parse(JSON.stringify(Reflect.get(library, verb)(...args))), result)).toEqual([]);
});

test.each(released.commands.map((command) => [command.line, command]))(
  "oligo %s",
  async (_, { line, exit, ...then }) => {
    const cwd = folderWith(released.files);
    const { status, stdout } = await runCommand([...line.split(" "), "--json"], { cwd });
    const columns = then.columns && readFileSync(join(cwd, "out.csv"), "utf8").split("\n")[0].split(",");
    expect({ status, columns: columns?.slice(0, then.columns.length) }).toEqual({
      status: exit,
      columns: then.columns,
    });
    expect(departures(JSON.parse(stdout), then.result)).toEqual([]);
  },
);
