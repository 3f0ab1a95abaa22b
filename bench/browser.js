// Runs a project in the browser app, and prints the time and the browser's peak memory. Linux only.
// Usage: node bench/browser.js [FOLDER] [SCREENSHOT.png]. The default folder is the real data's global/.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchBrowser, openPage, served } from "../test/support/browser.js";
import { dataFolder } from "../test/support/data.js";

const [folder = join(dataFolder, "global"), screenshot] = process.argv.slice(2);

/** Resident bytes; 0 for a process that has ended. */
function residentBytes(pid) {
  try {
    return 1024 * Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]);
  } catch {
    return 0;
  }
}

const [browser, server] = await Promise.all([launchBrowser(), served()]);
const system = await browser.newBrowserCDPSession();
const peak = { all: 0, largest: 0 };
const sampler = setInterval(async () => {
  const { processInfo = [] } = await system.send("SystemInfo.getProcessInfo").catch(() => ({}));
  const sizes = processInfo.map(({ id }) => residentBytes(id));
  peak.all = Math.max(
    peak.all,
    sizes.reduce((sum, size) => sum + size, 0),
  );
  peak.largest = Math.max(peak.largest, ...sizes);
}, 200);

try {
  const { page } = await openPage(browser, server.url);
  /** The seconds from `start` until `selector` shows. */
  const timed = async (start, selector) => {
    const began = performance.now();
    await start();
    await page.locator(`${selector}, #message:visible`).waitFor({ timeout: 0 });
    if (await page.isVisible("#message")) throw new Error(await page.textContent("#message"));
    return ((performance.now() - began) / 1000).toFixed(1);
  };
  console.log(`Chromium ${browser.version()}, ${folder}`);
  console.log(
    `Reading and checking: ${await timed(() => page.setInputFiles("#choose-folder", folder), "#network svg")} s`,
  );
  console.log(await page.textContent("#estimate"));
  console.log(`Running, until the map shows: ${await timed(() => page.click("#run"), "#map svg")} s`);
  const gigabytes = (bytes) => `${(bytes / 1e9).toFixed(2)} GB`;
  console.log(`Peak memory: ${gigabytes(peak.largest)} in the largest process, ${gigabytes(peak.all)} in all`);
  for (const number of await page.locator(".numbers > div").allInnerTexts()) console.log(number.replaceAll("\n", "  "));
  if (screenshot) await page.screenshot({ path: screenshot, fullPage: true });
} finally {
  clearInterval(sampler);
  await Promise.all([browser.close(), server.stop()]);
}
