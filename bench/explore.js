/** Goals for the page, and for draws. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { launch, visit } from "../test/support/browser.js";
import { writeMarket } from "./commands.js";
import { convexFirms, observedProducts } from "./markets.js";
import { ENTRY, figure, inStarts, ms, timedProcess } from "./measure.js";

const MOVES = 30;

/** Runs in the page: the time from a slider's event until the frame that shows its result has been drawn. */
async function timeMove(fraction) {
  const [slider, verdict] = ['input[type="range"]', ".verdict"].map((selector) => document.querySelector(selector));
  const changed = new Promise((resolve) =>
    new MutationObserver(resolve).observe(verdict, { characterData: true, subtree: true }),
  );
  const started = performance.now();
  slider.value = Number(slider.min) + fraction * (slider.max - slider.min);
  slider.dispatchEvent(new Event("input", { bubbles: true }));
  await changed;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - started;
}

export async function exploreGoals(folder) {
  writeMarket(folder, "plants", convexFirms(200));
  timedProcess(folder, [ENTRY, "explore", "plants.json", "--decimal", "point", "--out", "page.html"], 1);
  const megabytes = readFileSync(join(folder, "page.html")).length / 1e6;
  const browser = await launch();
  const { page } = await visit(browser, join(folder, "page.html"));
  await page.waitForSelector(".verdict");
  const times = [];
  for (let k = 0; k < MOVES; k++) times.push(await page.evaluate(timeMove, 0.1 + (0.8 * k) / MOVES));
  await browser.close();
  times.sort((a, b) => a - b);

  const products = observedProducts(6);
  writeFileSync(join(folder, "six.csv"), stringify(products, { header: true }));
  writeFileSync(
    join(folder, "six.json"),
    JSON.stringify({ game: "bertrand", observed: "six.csv", demand: { type: "logit", outsideShare: 0.3 } }),
  );
  const draws = ["demand.outsideShare=uniform(0.2,0.5)", "F1.margin*=normal(1,0.1)"].flatMap((draw) => [
    "--draw",
    draw,
  ]);
  return [
    figure("Size of the page with 200 plants", `${megabytes.toFixed(2)} MB`),
    figure("A slider's result on 200 plants", `${ms(times[MOVES >> 1])}; slowest ${ms(times.at(-1))}`),
    inStarts(
      "1,000 draws of a six-product logit merger",
      folder,
      ["sweep", "six.json", "--merge", "F1", "--merge", "F2", ...draws, "--decimal", "point"],
      63,
      { runs: 5 },
    ),
  ];
}
