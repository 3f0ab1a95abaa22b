import { chromium } from "playwright-core";

/** Starts the system's Chromium, or the one that the CHROMIUM environment variable names. */
export function launchBrowser() {
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
}
