/** What an analyst does on the page of `oligo explore`. The checkout's command and the installed one are both put through it. */
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { workbook } from "../input/support.js";
import { inspectCharts, launch, visit } from "./browser.js";
import { folderWith, ROOT } from "./cli.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const POWER = join(ROOT, "models/power.json");

/** Waits until what the page shows is of what it was last asked. */
export async function settled(page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  await page.waitForSelector('main[data-state="ready"]');
}

async function drop(page, files) {
  const list = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  await page.waitForSelector(".bar");
  await page.evaluate(async (entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of entries) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    await new Promise((resolve) => setTimeout(resolve, 200));
  }, list);
  await settled(page);
}

const verdictOn = (page) => page.getByRole("status").innerText();
const slider = (page, name) => page.getByRole("slider", { name });
const flat = (text) => text.replace(/\s+/g, " ");

async function download(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name, exact: true }).click(),
  ]);
  return readFileSync(await file.path());
}

export async function expectSound(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate("axe.run({ preload: false })");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
    page.viewportSize().width,
  );
  expect
    .soft((await page.evaluate(inspectCharts)).filter(({ isDrawn, clipped }) => !isDrawn || clipped.length > 0))
    .toEqual([]);
}

/** `oligo` runs the command in a folder, and returns what it prints. Returns a way to open a page. */
export function testPage(oligo) {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function explore(args, { files, viewport } = {}) {
    const cwd = folderWith(files);
    const printed = oligo(["explore", ...args, "--out", "page.html"], cwd);
    const { page, incidents } = await visit(browser, join(cwd, "page.html"), viewport);
    onTestFinished(async () => {
      await page.close();
      expect(incidents).toEqual([]);
    });
    if (args.length > 0) await settled(page);
    return { page, cwd, printed, incidents };
  }

  test("a messy CSV is dropped, its cost is mapped from a menu, and a bad cell is mended where its error shows", async () => {
    const { page } = await explore([]);
    await drop(page, {
      "Werke.csv": Buffer.from(
        "Stand 2024;;\n\nCompany;Aufwand;Capacity (MW)\nM\xFCller;10,5;100\nNord;zwanzig;100\nTotal;;200\n",
        "latin1",
      ),
    });
    expect(await page.getByRole("alert").innerText()).toContain("There is no column marginal_cost");
    await page.getByLabel("Read Aufwand as").selectOption("marginal_cost");
    await settled(page);
    const cell = page.getByLabel("Aufwand of row 2");
    expect(await cell.getAttribute("aria-invalid")).toBe("true");
    expect(await page.locator("td.problem").innerText()).toContain(
      'Werke.csv, row 5, Aufwand: "zwanzig" is not a number.',
    );
    await expectSound(page);
    await cell.fill("19,5");
    await cell.press("Enter");
    for (const [name, value] of Object.entries({
      "Price, as a number": 50,
      "Quantity, as a number": 50,
      "Elasticity, as a number": 1,
    })) {
      await page.getByLabel(name, { exact: true }).fill(String(value));
      await page.keyboard.press("Enter");
    }
    await settled(page);
    expect(await verdictOn(page)).toBe("The equilibrium is unique. The price is 43.33 and total output is 56.67.");
    expect(await page.getByRole("checkbox", { name: "Müller" }).count()).toBe(1);
  });

  test("a table of shares opens as an observed market, whether it is dropped or named", async () => {
    const table = join(ROOT, "data", "beer-observed.csv");
    const { page, cwd } = await explore([]);
    await drop(page, { "beer.csv": readFileSync(table) });
    const shown = await page.locator("main").innerText();
    expect(shown).toContain("the bertrand game, logit demand and outsideShare 0.3");
    expect(shown).toContain("This rests on guesses");
    expect(flat(oligo(["solve", table, "--demand", "logit", "--outside-share", "0.3"], cwd))).toContain(
      await verdictOn(page),
    );
    await expectSound(page);

    const named = await explore([table, "--demand", "ces", "--elasticity", "1.2"]);
    const shownWithFlags = await named.page.locator("main").innerText();
    expect(shownWithFlags).toContain("ces demand and elasticity 1.2");
    expect(shownWithFlags).not.toContain("This rests on guesses");
  });

  test("the decimal mark is chosen from a menu, and once it is settled no edit changes the meaning of other cells", async () => {
    const { page } = await explore([]);
    const table = (cost) => ({ "f.csv": `Firm;Marginal cost;Capacity\nA;${cost};1.200\nB;20;800\n` });
    await drop(page, table("10"));
    expect(await page.getByRole("alert").innerText()).toContain("ambiguous");
    await page.getByLabel("Decimal mark").selectOption("comma");
    await settled(page);
    expect(await verdictOn(page)).toContain("unique");

    await drop(page, table("10,5"));
    await page.getByRole("tab", { name: "Data" }).click();
    await page.getByLabel("Marginal cost of row 1").fill("11.5");
    await page.keyboard.press("Enter");
    await settled(page);
    expect(await page.locator("td.problem").innerText()).toContain("read with a decimal comma");
  });

  test("--set is written into the model, and a plant's slider and its firm's add up in whichever order they are moved", async () => {
    const { page, cwd } = await explore([POWER, "--set", "tax.rate=3"]);
    const changes = ["tax.rate=3", "Ridge/Ridge Coal 1.marginal_cost=30", "Ridge.marginal_cost+=20"];
    await slider(page, "Added to marginal cost").fill("20");
    await page.getByLabel("Firm", { exact: true }).selectOption("Ridge Coal 1 (Ridge)");
    await slider(page, "Marginal cost").fill("30");
    await settled(page);
    expect(flat(oligo(["solve", POWER, ...changes.flatMap((each) => ["--set", each])], cwd))).toContain(
      await verdictOn(page),
    );
    expect(await page.locator("pre").innerText()).not.toContain("tax.rate");
  });

  test("a model file and its workbook are dropped one after the other", async () => {
    const { page } = await explore([]);
    await drop(page, {
      "m.json": JSON.stringify({ game: "cournot", firms: "../data/f.xlsx", demand: { intercept: 100, slope: 1 } }),
    });
    expect(await page.getByRole("alert").innerText()).toContain("f.xlsx: The page has no such file.");
    await drop(page, {
      "f.xlsx": workbook({
        Firms: [
          ["firm", "mc"],
          ["A", 10],
        ],
      }),
    });
    expect(await verdictOn(page)).toContain("The price is 55");
  });

  test("a slider moved by the keyboard gives the command's figures, and is swept and reset in one click each", async () => {
    const { page, cwd, printed } = await explore([POWER]);
    expect(printed).toContain("It holds the data of power.json and power.csv");
    const start = await verdictOn(page);
    await slider(page, "Tax per unit").focus();
    for (let k = 0; k < 20; k++) await page.keyboard.press("ArrowRight");
    await settled(page);
    const change = `tax.rate=${await slider(page, "Tax per unit").inputValue()}`;
    expect(await verdictOn(page)).not.toBe(start);
    expect(flat(oligo(["solve", POWER, "--set", change], cwd))).toContain(await verdictOn(page));
    expect(JSON.parse(await download(page, "JSON")).equilibria).toEqual(
      JSON.parse(oligo(["solve", POWER, "--set", change, "--json"], cwd)).equilibria,
    );
    const { changes } = JSON.parse(oligo(["compare", POWER, "--set", change, "--json"], cwd));
    expect(await page.locator(".change").first().innerText()).toContain(`+${Number(changes[0].low.toPrecision(4))} `);
    await expectSound(page);

    await page.getByRole("button", { name: "Sweep Tax per unit" }).click();
    await settled(page);
    const axis = /--vary (\S+)/.exec(await page.locator("pre").innerText())[1];
    const { thresholds } = JSON.parse(oligo(["sweep", POWER, "--vary", axis, "--json"], cwd));
    expect(await page.getByRole("tabpanel").innerText()).toContain(thresholds[0].event);
    await page.getByRole("button", { name: "Reset Tax per unit" }).click();
    await settled(page);
    expect(await verdictOn(page)).toBe(start);
  });

  test("a merger is ticked, and its report and edited model are downloaded", async () => {
    const { page, cwd } = await explore([POWER]);
    for (const name of ["Ridge", "Valley"]) await page.getByRole("checkbox", { name }).check();
    await slider(page, "Capacity").fill("0.5");
    await page.getByRole("tab", { name: "Changes" }).click();
    await settled(page);
    const words = ["compare", POWER, "--merge", "Ridge", "--merge", "Valley", "--set", "Ridge.capacity*=0.5"];
    const [headline] = /The price rises by .*?\)\./.exec(flat(oligo(words, cwd)));
    expect(await page.getByRole("tabpanel").innerText()).toContain(headline);
    expect(String(await download(page, "HTML report"))).toContain(headline);
    expect(Object.keys(unzipSync(await download(page, "Workbook")))).toContain("xl/workbook.xml");

    const files = unzipSync(await download(page, "Edited model"));
    const folder = folderWith(files);
    const { after } = JSON.parse(oligo([...words, "--json"], cwd));
    expect(String(Buffer.from(files["commands.txt"]))).toContain(
      "oligo compare power.json --merge Ridge --merge Valley --set 'Ridge.capacity*=0.5'",
    );
    expect(JSON.parse(oligo(["solve", "model.json", "--json"], folder)).equilibria[0].point).toEqual(
      after.equilibria[0].point,
    );
    expect(
      JSON.parse(oligo([...words.with(1, "power.json"), "--json"], join(folder, "start"))).after.equilibria,
    ).toEqual(after.equilibria);
  });

  test("a slow solve shows progress, is cancelled by a newer request, and can be stopped", async () => {
    // With the tax these plants are all idle. Without it, nonconvex costs under a quota make the search very long.
    const rows = Array.from(
      { length: 150 },
      (_, k) =>
        `F${k},${10 + Math.sin(k)},${30 + 9 * Math.cos(k)},${8 + 3 * Math.sin(3 * k)},${1 + Math.sin(7 * k) ** 2}`,
    );
    const model = {
      game: "cournot",
      firms: "f.csv",
      demand: { intercept: 100, slope: 0.2 },
      tax: { rate: 200 },
      constraints: [{ weights: "co2", max: 301 }],
    };
    const { page } = await explore(["m.json"], {
      files: { "m.json": model, "f.csv": `firm,marginal_cost,fixed_cost,capacity,co2\n${rows.join("\n")}\n` },
    });
    const start = await verdictOn(page);
    await slider(page, "Tax per unit").fill("0");
    await page.getByRole("progressbar").waitFor();
    await page.getByRole("button", { name: "Reset all" }).click();
    await settled(page);
    expect([await verdictOn(page), await page.getByRole("progressbar").count()]).toEqual([start, 0]);

    await slider(page, "Tax per unit").fill("0");
    await page.getByRole("button", { name: "Stop" }).click();
    expect(await page.locator(".halt").innerText()).toContain("Stopped");
    expect(await page.getByRole("status").count()).toBe(0);
  });

  test("a name that looks like markup stays text, and no request can leave", async () => {
    const name = "</script><b>$&";
    const model = { title: name, game: "cournot", firms: "f.csv", demand: { intercept: 100, slope: 1 } };
    const { page, cwd, incidents } = await explore(["m.json"], {
      files: { "m.json": model, "f.csv": `firm,marginal_cost\n${name},10\nB,20\nC,25\n` },
    });
    expect(await page.getByRole("heading", { level: 1 }).innerText()).toBe(name);
    await page.getByRole("checkbox", { name }).check();
    await page.getByRole("checkbox", { name: "C", exact: true }).check();
    await settled(page);
    expect(await page.getByRole("tabpanel").innerText()).toContain(`${name} + C`);
    expect([await page.locator("b").count(), incidents]).toEqual([0, []]);
    expect(readFileSync(join(cwd, "page.html"), "utf8")).not.toContain(cwd);

    // Even a file beside the page is refused.
    writeFileSync(join(cwd, "beside.txt"), "");
    const refused = await page.evaluate(
      () =>
        new Promise((resolve) => {
          addEventListener("securitypolicyviolation", ({ effectiveDirective }) => resolve(effectiveDirective));
          fetch("beside.txt").catch(() => {});
        }),
    );
    expect(refused).toBe("connect-src");
    await settled(page);
    incidents.length = 0;
  });

  return explore;
}
