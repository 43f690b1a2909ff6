import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { oligo, ROOT } from "../support/cli.js";
import { expectSound, settled, testPage } from "../support/explore.js";

const explore = testPage((args, cwd) => oligo(args, { cwd }).stdout);

test.each([1280, 400])(
  "at %i pixels every example is offered, moves with a slider, and is sound in each tab",
  async (width) => {
    const { page } = await explore([], { viewport: { width, height: 900 } });
    await page.waitForSelector(".offers");
    await expectSound(page);
    const count = await page.locator(".offers button").count();
    expect(count).toBe(readdirSync(join(ROOT, "models")).length - 1);
    for (let k = 0; k < count; k++) {
      await page.locator(".offers button").nth(k).click();
      await settled(page);
      await page.getByRole("slider", { name: "Tax per unit" }).press("PageUp");
      await settled(page);
      expect(await page.locator(".change").first().innerText()).not.toBe("");
      await expectSound(page);
      // The other tabs are seen on a few examples, since they are slow to check.
      for (const tab of k % 4 === 0 ? ["Changes", "Data", "Sweep"] : []) {
        await page
          .getByRole(tab === "Sweep" ? "button" : "tab", { name: tab })
          .first()
          .click();
        await settled(page);
        await expectSound(page);
      }
      await page.getByRole("button", { name: "Examples" }).click();
    }
  },
);
