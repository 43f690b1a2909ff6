import { linkSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkOutputs } from "../../src/cli/files/reports.js";
import { writeFileAtomically } from "../../src/cli/files/write-file.js";
import { InputError } from "../../src/model/errors/input-error.js";
import { folderWith } from "../support/cli.js";

test.each([
  ["an unknown extension", "report.pdf", /\.csv, \.json, \.md, \.html, \.xlsx/],
  ["a missing folder", "absent/report.csv", /does not exist/],
  ["a file in place of the folder", "firms.csv/report.csv", /does not exist/],
  ["a folder", "folder.csv", /not a file/],
  ["an input", "firms.csv", /overwrite an input/],
  ["a symbolic link to an input", "symbolic.csv", /overwrite an input/],
  ["a hard link to an input", "hard.csv", /overwrite an input/],
])("an output is refused for %s", (_, name, message) => {
  const folder = folderWith({ "firms.csv": "firm", "folder.csv/inner": "" });
  const input = join(folder, "firms.csv");
  symlinkSync(input, join(folder, "symbolic.csv"));
  linkSync(input, join(folder, "hard.csv"));
  const attempt = () => checkOutputs([join(folder, name)], [input]);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test("a failure halfway leaves the old file and no draft", () => {
  const folder = folderWith({ "report.csv": "old" });
  function* failing() {
    yield "new".repeat(100_000);
    throw new Error("halfway");
  }
  expect(() => writeFileAtomically(join(folder, "report.csv"), failing(), [])).toThrow("halfway");
  expect(readdirSync(folder)).toEqual(["report.csv"]);
  expect(readFileSync(join(folder, "report.csv"), "utf8")).toBe("old");
});

test("writing to a link replaces what it points to", () => {
  const folder = folderWith({ "real.csv": "old" });
  symlinkSync(join(folder, "real.csv"), join(folder, "link.csv"));
  writeFileAtomically(join(folder, "link.csv"), "new", []);
  expect(readFileSync(join(folder, "real.csv"), "utf8")).toBe("new");
  expect(lstatSync(join(folder, "link.csv")).isSymbolicLink()).toBe(true);
});
