// Drives the system's Chromium, and serves pages to it on loopback.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { startCli } from "./cli.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The environment variable CHROMIUM, or the first Chromium on the PATH. */
export const browserPath =
  process.env.CHROMIUM ??
  NAMES.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);

export function launchBrowser() {
  if (!browserPath) throw new Error("Chromium was not found: install it, or set CHROMIUM to its path");
  // Nothing but loopback resolves, so the browser's own services reach no one.
  const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath: browserPath, args });
}

/** Registers a test that needs Chromium. Without it the test is skipped, except in CI, where it fails. */
export function browserTest(suite, name, body) {
  if (browserPath || process.env.CI) return suite(name, body);
  console.error(`Skipped, as Chromium is absent (set CHROMIUM): ${name}`);
  suite.skip(name, body);
}

/** The address that a starting `fluxfield serve` prints, and a function that stops it. */
export async function served(child = startCli(["serve", "--port", "0"])) {
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(child.stdout, "data"), exited]);
  const url = /http:\S+/.exec(line)?.[0];
  if (!url) throw new Error(`The server did not start: ${child.stderr.read()}`);
  return { url, stop: () => child.kill() && exited };
}

/** A new page, with every address that it or its workers ask for and every error that they leave uncaught. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 900 }, ...options });
  const [requests, errors] = [[], []];
  context.on("request", (request) => requests.push(request.url()));
  const page = await context.newPage();
  page.setDefaultTimeout(300_000);
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(url);
  return { page, requests, errors };
}
