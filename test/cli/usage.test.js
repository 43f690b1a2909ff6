/** The forms that a command line may take, its help, and what is said of each mistake in it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtCommand, folderWith, runCommand } from "../support/cli.js";

const TABLE = "firm,marginal_cost\nA,10\nB,10\n";
const FILES = {
  "firms.csv": TABLE,
  "-firms.csv": TABLE,
  "--help": TABLE,
  m: { game: "cournot", firms: "firms.csv", demand: { intercept: 100, slope: 1 } },
};
const VERBS = ["solve", "check", "verify", "sweep", "compare", "explore", "calibrate", "init"];

const run = (line, options) => runCommand(line.match(/\S+/g) ?? [], { cwd: folderWith(FILES), ...options });

test.each([
  ["solve m --json", 40],
  ["solve --json m", 40],
  ["solve --json --json m", 40],
  ["-- solve m --json", 40],
  ["solve --json -- m", 40],
  ["solve --set A.marginal_cost=40 m --json", 50],
  ["solve --set=A.marginal_cost=20 --set A.marginal_cost*=2 m --json", 50],
  ["solve --set A.marginal_cost=1 --set A.marginal_cost=40 m --json", 50],
  ["solve --out a.csv --out=b.md m --json", 40],
  ["solve --out -h.csv m --json", 40],
  ["solve m --time-limit=5 --max-equilibria 1e2 --json", 40],
  ["solve --intercept=100 firms.csv --slope 1 --model-version 2 --json", 40],
  ["solve firms.csv --price 50 --quantity 50 --elasticity -1 --json", 40],
  ["solve firms.csv --price 50 --quantity 50 --elasticity -.1e1 --json", 40],
  ["solve --intercept 100 --slope 1 --json -- -firms.csv", 40],
  ["solve --intercept 100 --slope 1 --json -- --help", 40],
  ["solve - --intercept 130 --slope 1 --json", 50],
])("oligo %s gives a price of %d", async (line, price) => {
  const { status, stdout } = await run(line, { input: TABLE });
  expect(status).toBe(0);
  expect(JSON.parse(stdout).equilibria[0].price).toBeCloseTo(price, 9);
});

test("--no-polish reaches the solver, and its absence is no choice", async () => {
  const note = "apply only to the monotonic method";
  expect((await run("solve m --no-polish")).stderr).toContain(note);
  expect((await run("solve m")).stderr).not.toContain(note);
});

test("a report repeats the command line as it was typed", async () => {
  const cwd = folderWith(FILES);
  await run("solve --out=r.md m --time-limit 5", { cwd });
  expect(readFileSync(join(cwd, "r.md"), "utf8")).toContain("oligo solve --out=r.md m --time-limit 5");
});

test("--where takes a name that every object has for a column like any other", async () => {
  const { status, stderr } = await run(
    "calibrate cournot firms.csv --price 1 --elasticity 1 --out a --where constructor=1",
  );
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("constructor") });
});

test("a run leaves the exit code of the process alone", async () => {
  expect((await run("solve nowhere.json")).status).toBe(2);
  expect(process.exitCode).toBeUndefined();
});

test.each([
  ["solve", "MODEL is missing: a model file, or a table of firms or shares alone; - reads what is piped in"],
  ["verify m", "POINT is missing: a table of firm, plant or product, and quantity or price"],
  ["solve m m", "too many arguments for 'solve'. Expected 1 argument but got 2."],
  ["solve m --out a.csv b.csv", "too many arguments for 'solve'. Expected 1 argument but got 2."],
  ["verify m a -- --json", "too many arguments for 'verify'. Expected 2 arguments but got 3."],
  ["calibrate cournot firms.csv", "required option '--out <DIR>' not specified"],
  ["solve m --plants --rows firms", "option '--rows <WHAT>' cannot be used with option '--plants'"],
  ["solve m --set", "option '--set <CHANGE>' argument missing"],
  ["solve m --out --json", "option '--out <FILE>' argument missing"],
  ["solve m --time-limit 5 --time-limit 6", "--time-limit: The flag can be given only once."],
  ["solve m --time-limit -1", '--time-limit: "-1" is not a number above 0.'],
  ["solve m --time-limit=", '--time-limit: "" is not a number above 0.'],
  ["solve m --elasticity Infinity", '--elasticity: "Infinity" is not a number.'],
  ["solve m --max-equilibria 1.5", '--max-equilibria: "1.5" is not a whole number above 0.'],
  ["sweep m --jobs 257", '--jobs: "257" is not a whole number from 1 to 256.'],
  ["solve m --method fast", '--method: "fast" is not response or monotonic.'],
  ["calibrate cournot m --out a --where firm", '--where: "firm" has no name before an = sign.'],
  ["solve m -j", "unknown option '-j'"],
  ["solve m --version", "unknown option '--version'"],
  ["solve m --constructor", "unknown option '--constructor'"],
  ["solve --json=m", "unknown option '--json=m'\n(Did you mean --json?)"],
  ["solve m --ot a.csv", "unknown option '--ot'\n(Did you mean --out?)"],
  ["solve m --polish", "unknown option '--polish'\n(Did you mean --no-polish?)"],
  ["solve m --timeLimit=5", "unknown option '--timeLimit=5'\n(Did you mean --time-limit?)"],
  ["sweep m --drawz 4", "unknown option '--drawz'\n(Did you mean one of --draw, --draws?)"],
])("oligo %s is refused, with a pointer to the help", async (line, complaint) => {
  const pointer = `Run "oligo ${line.split(" ")[0]} --help" for the arguments, flags and examples.`;
  expect(await run(line)).toEqual({ status: 2, stdout: "", stderr: `Error: ${complaint}\n${pointer}\n` });
});

test.each([
  ["slove m --json", 'There is no command "slove". Did you mean "solve"?'],
  ["help slove", 'There is no command "slove". Did you mean "solve"?'],
  ["constructor", `There is no command "constructor". Use one of "${VERBS.join('", "')}".`],
  ["--verison", "unknown option '--verison'\n(Did you mean --version?)"],
  ["--json solve m", "unknown option '--json'"],
])("oligo %s names no command", async (line, complaint) => {
  expect(await run(line)).toEqual({ status: 2, stdout: "", stderr: `Error: ${complaint}\n` });
});

test.each(["--version", "--help --version"])("oligo %s names the package and its platform", async (line) => {
  const stdout = expect.stringMatching(/^oligo-equilibrium\/\d+\.\d+\.\d+ \w+-\w+ node-v[\d.]+\n$/);
  expect(await run(line)).toEqual({ status: 0, stdout, stderr: "" });
});

describe("the help", () => {
  test.each(["", "help", "--help", "-h"])("of oligo %s lists the commands in order", async (line) => {
    const { status, stdout } = await run(line);
    expect(status).toBe(0);
    expect(stdout.match(/(?<=^ {2})\w+/gm)).toEqual([...VERBS, "help"]);
    expect(stdout).toMatch(/^ {2}verify \[options\] <MODEL> <POINT> +Test a claimed point/m);
  });

  test.each(VERBS)("of %s is the same in each form, and has every flag", async (verb) => {
    const help = await run(`help ${verb}`);
    expect(help).toMatchObject({ status: 0, stderr: "" });
    for (const form of ["--help", "-h", "m --unknown --help"]) expect(await run(`${verb} ${form}`)).toEqual(help);
    const listed = help.stdout.match(/(?<=^ {2}--)[\w-]+/gm);
    expect(new Set(listed)).toEqual(new Set(Object.keys(builtCommand().COMMANDS[verb].flags)));
    expect(help.stdout).toContain(`\n  $ oligo ${verb} `);
    expect(help.stdout).not.toContain("undefined");
  });

  test("has the usage, arguments, flags under their headings, and examples", async () => {
    const { stdout } = await run("init --help");
    expect(stdout).toContain(`Usage: oligo init GAME DIR
       oligo init --from TABLE DIR [options]

Write a model to start from: an example, or one for your own table.

Existing files are never overwritten, and your table is never changed.

Arguments:
  GAME                         the game that the firms play: cournot or
                               bertrand; not with --from
  DIR                          the folder to write to, made if need be

Options:
  --from <TABLE>               your own table of plants, products or shares
  -h, --help                   display help for command

Demand, for a table alone:
  --intercept <NUMBER>         Cournot demand: the price at no output
`);
    expect(stdout).toContain(`

Examples:
  Write an illustrative model, firms table and scenario:
  $ oligo init cournot my-market
  $ oligo init bertrand my-brands
`);
  });

  test("fits the terminal", async () => {
    const { stdout } = await run("init --help", { columns: 120 });
    expect(stdout).toContain("the game that the firms play: cournot or bertrand; not with --from\n");
  });
});

test("no command takes what is piped in for an argument, or lets a flag swallow one", () => {
  for (const { args, flags } of Object.values(builtCommand().COMMANDS)) {
    expect(Object.values(args).filter(({ ignoreStdin }) => !ignoreStdin)).toEqual([]);
    expect(Object.values(flags).filter(({ multiple, multipleNonGreedy }) => multiple && !multipleNonGreedy)).toEqual(
      [],
    );
  }
});
