/**
 * The files in version-2/ are frozen: users have files like them, so every later release must read them the same. The
 * second release's answers hold the model that it read from each, and what its commands made of the rest.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { loadModel } from "./support.js";

const FOLDER = join(ROOT, "test", "input", "version-2");
const FILES = readdirSync(FOLDER).filter((name) => name.endsWith(".json"));
const read = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const { calls, commands } = read(ROOT, "test", "release", "second-release.json");

const isScenario = (name) => name.endsWith("-scenario.json");
const isPlainModel = (name) => !isScenario(name) && !read(FOLDER, name).observed;

/** Every key and value within a piece of JSON, as pairs. */
const entriesIn = (value) =>
  value && typeof value === "object" ? Object.entries(value).flatMap((entry) => [entry, ...entriesIn(entry[1])]) : [];

test.each(FILES.filter(isPlainModel))("the version 2 model %s opens", async (file) => {
  const { args } = calls.find(({ name }) => name === `solve: ${file.replace(".json", "")}`);
  expect((await loadModel(join(FOLDER, file))).model).toEqual(args[0]);
});

test("each of the other files is given to a frozen command", () => {
  const given = commands.flatMap(({ line }) => line.split(" "));
  expect(given).toEqual(expect.arrayContaining(FILES.filter((name) => !isPlainModel(name))));
});

test("the files use every key and column of that version's schemas", () => {
  const declared = ["model", "scenario"]
    .flatMap((kind) => entriesIn(read(ROOT, "schemas", "version-2", `${kind}.schema.json`)))
    .flatMap(([key, value]) => (key === "properties" ? Object.keys(value) : []));
  const keys = FILES.flatMap((name) => entriesIn(read(FOLDER, name))).map(([key]) => key);
  const headers = readdirSync(FOLDER)
    .filter((name) => name.endsWith(".csv"))
    .flatMap((name) => readFileSync(join(FOLDER, name), "utf8").split("\n")[0].split(","));
  expect(declared.filter((key) => !keys.includes(key) && !headers.includes(key))).toEqual([]);
});
