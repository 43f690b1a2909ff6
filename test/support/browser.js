import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** Set CHROMIUM to the browser's path if it is not on the PATH. */
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export const launch = () => chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });

/** Opens a file. `incidents` gathers every error, and every request for anything but the page's own bytes. */
export async function visit(browser, path, viewport = { width: 1280, height: 900 }) {
  const address = pathToFileURL(path).href;
  const page = await browser.newPage({ offline: true, viewport });
  const incidents = [];
  page.on("console", (message) => incidents.push(message.text()));
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on(
    "request",
    (request) => request.url() === address || request.url().startsWith("blob:") || incidents.push(request.url()),
  );
  page.setDefaultTimeout(20_000);
  await page.goto(address);
  return { page, incidents };
}

/** Runs in the page: for each chart, its data marks that take up room, and any label that leaves the picture or meets another. */
export function inspectCharts() {
  return [...document.querySelectorAll("figure svg")].map((svg) => {
    const frame = svg.getBoundingClientRect();
    const marks = svg.querySelectorAll(":scope > g > :is(rect, path, circle)");
    const isInside = ({ left, right, top, bottom }) =>
      left >= frame.left - 2 && right <= frame.right + 2 && top >= frame.top - 2 && bottom <= frame.bottom + 2;
    const labels = [...svg.querySelectorAll("text")].map((text) => ({
      text: text.textContent,
      box: text.getBoundingClientRect(),
    }));
    const meet = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return {
      isDrawn: [...marks].some((mark) => mark.getBoundingClientRect().width > 1),
      clipped: labels
        .filter((one) => !isInside(one.box) || labels.some((other) => other !== one && meet(one.box, other.box)))
        .map(({ text }) => text),
    };
  });
}
