/** The rules of docs/development.md that a linter cannot hold the source to. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { GAMES, gameOf } from "../../src/games/kinds.js";
import { outcomesOf } from "../../src/games/shared/accounts/outcome.js";
import { solve } from "../../src/index.js";
import { renderTerminal } from "../../src/report/formats/terminal/render.js";
import { ROOT } from "../support/cli.js";
import { duopoly } from "../support/markets.js";

const SOURCES = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((name) => {
    const path = name.replaceAll("\\", "/");
    const text = readFileSync(join(ROOT, "src", path), "utf8");
    const code = text.replace(/\/\*.*?\*\/|^ *\/\/[^\n]*/gms, "");
    const imported = [...code.matchAll(/(?:from |import\()"([^"]+)"/g)].map((match) => match[1]);
    const own = imported
      .filter((target) => target.startsWith("."))
      .map((target) => posix.join(posix.dirname(path), target));
    return { path, text, code, imported, own };
  });

const pathsWhere = (holds) => SOURCES.filter(holds).map(({ path }) => path);
const isIn = (path, ...folders) => folders.some((folder) => path.startsWith(`${folder}/`));

/** A folder imports only from its own layer and those before it. */
const LAYERS = [
  ["numeric"],
  ["words"],
  ["model", "formula"],
  ["mvi"],
  ["brb"],
  ["games"],
  ["analysis"],
  ["input"],
  ["report"],
  ["jobs"],
  ["explore"],
  ["cli"],
  ["commands"],
];

test("imports point one way", () => {
  const layerOf = (path) =>
    path.includes("/") ? LAYERS.findIndex((folders) => isIn(path, ...folders)) : LAYERS.length;
  expect(
    pathsWhere(({ path, own }) => layerOf(path) < 0 || own.some((target) => layerOf(target) > layerOf(path))),
  ).toEqual([]);
});

test("no imports form a circle, even of types", () => {
  const stem = (path) => path.replace(/(\.d)?\.[jt]sx?$/, "");
  const left = new Map(SOURCES.map(({ path, own }) => [stem(path), own.map(stem)]));
  // Taking away each file that imports none of those left leaves only circles, and what leads to them.
  for (let size = Infinity; left.size < size; ) {
    size = left.size;
    for (const [file, targets] of left) if (!targets.some((target) => left.has(target))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});

test("every file opens by saying what it is for", () => {
  expect(pathsWhere(({ text }) => !text.startsWith("/**"))).toEqual([]);
});

test("no folder holds more than fourteen files", () => {
  const folders = SOURCES.map(({ path }) => posix.dirname(path));
  expect([...new Set(folders)].filter((folder) => folders.filter((each) => each === folder).length > 14)).toEqual([]);
});

test.each([
  ["cournot", ["demand", "leaders"]],
  ["bertrand", ["demand"]],
  ["bertrand/demand/linear", []],
  ["linked", []],
  ["shared", []],
])("games/%s has the folders that every game has", (game, further) => {
  const entries = readdirSync(join(ROOT, "src/games", game), { withFileTypes: true });
  const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  expect(new Set(folders)).toEqual(new Set(["data", "mvi", "certificate", "accounts", "analyses", ...further]));
});

test("no file outside games/ compares a game's name, or reaches into a game's folder, but the list of public types", () => {
  const naming = new RegExp(
    `["'\`](${GAMES.join("|")})["'\`]|\\b(${GAMES.join("|")}):|\\.game [!=]==|\\[(\\w+\\.)?game\\]`,
  );
  const folders = GAMES.map((game) => `games/${game}`);
  const knowing = pathsWhere(
    ({ path, code, own }) =>
      !isIn(path, "games") && (naming.test(code) || own.some((target) => isIn(target, ...folders))),
  );
  expect(knowing).toEqual(["index.ts"]);
});

test("a game, or a form of demand, is known by one list alone", () => {
  const isForm = (path) => /\/demand\/(linear|isoelastic|curve)\//.test(path);
  // A kinked curve, whether of demand, a cap or what followers leave, is made of lines.
  expect(pathsWhere(({ path, own }) => !isForm(path) && own.some(isForm) && path !== "index.ts")).toEqual([
    "games/kinds.ts",
    "games/cournot/demand/kinked.ts",
  ]);
});

test("parts are chosen in one place", () => {
  const takesParts = ({ path, own }) =>
    own.some((target) => target.endsWith("/parts.js") && posix.dirname(target) !== posix.dirname(path));
  expect(pathsWhere(takesParts)).toEqual(["brb/choose.ts"]);
});

test("only the command uses anything of Node's", () => {
  const usesNode = ({ code, imported }) =>
    imported.some((target) => target.startsWith("node:")) || /\b(Buffer|process)\b[.;,)]/.test(code);
  expect(
    pathsWhere((source) => source.path !== "main.ts" && !isIn(source.path, "cli", "commands") && usesNode(source)),
  ).toEqual([]);
});

/** The numbers below 0.01 in some source, however they are spelt, but for those in a constant that is tagged as a heuristic. */
function smallNumbersIn(text) {
  const code = text.replace(/@heuristic\s+\*\/\nconst [^;]*;/g, "*/").replace(/"[^"\n]*"|\/\*.*?\*\/|\/\/[^\n]*/gs, "");
  const valueOf = (literal) => Number(literal.replaceAll("_", ""));
  const literals = [...code.matchAll(/(?<![\w.#])(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?\d+)?/gi)].map(
    ([each]) => each,
  );
  const formulas = code.match(/Number\.EPSILON|\b(?:2|10) \*\* -\d+|\b1 \/ (?:1[\d_]{3,}|\de\d+)/g) ?? [];
  return [...literals.filter((each) => valueOf(each) > 0 && valueOf(each) < 0.01), ...formulas];
}

test.each(["1e-5", "1E-5", "0.00001", ".001", "0.000_01", "10 ** -5", "1 / 1e5", "1 / 100_000", "Number.EPSILON"])(
  "%s is seen as a tolerance, unless it is tagged as a heuristic",
  (spelling) => {
    const untagged = `/** Near enough. */\nconst NEAR = ${spelling};`;
    expect(smallNumbersIn(`/** A step. @heuristic */\nconst STEP = ${spelling};\n${untagged}`)).toEqual([spelling]);
  },
);

test("tolerances are written in one file", () => {
  const hasTolerance = ({ text }) => smallNumbersIn(text).length > 0;
  expect(pathsWhere(hasTolerance)).toEqual(["numeric/tolerances.ts"]);
});

test("a result holds as many markets as a game's accounts give, and the report lists them", () => {
  const game = gameOf(duopoly());
  const markets = [
    { market: "North", price: 40, quantity: 36 },
    { market: "South", price: 55, quantity: 14 },
  ];
  game.accounts.marketsAt = () => markets.map((market) => ({ ...market, consumerSurplus: 100 }));
  const equilibria = outcomesOf(game, [{ point: [30, 20], price: 44.2, maxGain: 0, gap: 0 }], 0);
  expect(equilibria[0]).toMatchObject({ markets, consumerSurplus: 200 });
  const subject = { kind: "solve", model: duopoly(), result: { ...solve(duopoly()), equilibria } };
  expect(renderTerminal(subject, { width: 100 })).toMatch(/North +40 +36\nSouth +55 +14/);
});
