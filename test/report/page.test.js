import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { project } from "../../host/report/figures/projection.ts";
import { renderReport } from "../../host/report/report.ts";
import { launchBrowser } from "../support/browser.js";
import { boxGrid, cellAt } from "../support/grids.js";
import { madeUpPosterior } from "../support/made-up-posterior.js";

const test = suite("the report in a browser");
const MARKUP = '</script><img src=x onerror="throw 1">&amp;';
const figure = (page, title) => page.locator("figure", { has: page.getByRole("heading", { name: title }) });

async function save(page, scope, format) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    scope.getByRole("button", { name: `Save ${format}` }).press("Enter"),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** The red, green and blue at a point of a saved picture, in units of a picture `width` wide. */
function colourAt(page, bytes, [x, y], width) {
  return page.evaluate(
    async ([data, x, y, width]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      return [...context.getImageData((x * image.width) / width, (y * image.width) / width, 1, 1).data];
    },
    [bytes.toString("base64"), x, y, width],
  );
}

test.before(async (context) => {
  const grid = boxGrid([-15, 345], [-90, 90], 12, 8);
  const posterior = await madeUpPosterior({ grid, codes: [MARKUP, "bbb", "ccc"] });
  // In February 1995 the ocean is a sink but for one cell, which lies across the antimeridian.
  posterior.flux.ocean.posterior.fill(-1, 96, 192)[96 + cellAt(grid, -30, 180)] = 1;
  posterior.warnings = [MARKUP];
  posterior.transport.description = MARKUP;
  context.folder = mkdtempSync(join(tmpdir(), "fluxfield-report-"));
  const path = join(context.folder, "report.html");
  writeFileSync(path, await renderReport(posterior, { title: MARKUP }));
  context.browser = await launchBrowser();
  context.page = await context.browser.newPage({ viewport: { width: 1400, height: 900 } });
  context.faults = [];
  context.url = pathToFileURL(path).href;
  context.page.on(
    "request",
    (request) =>
      request.url() === context.url || request.url().startsWith("blob:") || context.faults.push(request.url()),
  );
  context.page.on("pageerror", (error) => context.faults.push(error.message));
  context.page.on("console", (message) => message.type() === "error" && context.faults.push(message.text()));
  await context.page.goto(context.url);
});

test.after(async ({ browser, folder }) => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

test("markup in a title, a warning or a site's name stays text", async ({ page }) => {
  assert.is(await page.title(), MARKUP);
  assert.is(await page.locator(".notice li").textContent(), MARKUP);
  assert.is(await figure(page, "Outliers").locator("tbody th").textContent(), MARKUP);
  assert.is(await page.locator("img").count(), 0);
  const { bytes } = await save(page, figure(page, "Hold-out sites"), "SVG");
  const parsed = await page.evaluate((text) => {
    const svg = new DOMParser().parseFromString(text, "image/svg+xml");
    return { errors: svg.querySelectorAll("parsererror, img, script").length, text: svg.documentElement.textContent };
  }, bytes.toString());
  assert.is(parsed.errors, 0);
  assert.match(parsed.text, "</script><img");
});

test("the keyboard moves the month, and a saved panel has that month's flux in the right place", async ({ page }) => {
  const maps = figure(page, "Fluxes by month");
  await maps.getByRole("slider").press("Home");
  await maps.getByRole("slider").press("ArrowRight");
  assert.is(await maps.locator("output").textContent(), "February 1995");
  await maps.getByLabel("What to save").selectOption({ label: "Ocean posterior, February 1995" });
  const { name, bytes } = await save(page, maps, "PNG");
  assert.is(name, "ocean-posterior-february-1995.png");
  const { view } = JSON.parse(await maps.locator("[data-maps]").textContent());
  const isSource = async (lon, lat) => {
    const [red, , blue] = await colourAt(
      page,
      bytes,
      project(view, lon, lat).map((x) => x + 14),
      view.width + 28,
    );
    return red > blue;
  };
  assert.equal(
    [await isSource(170, -27), await isSource(-172, -27), await isSource(-150, -27), await isSource(-172, 30)],
    [true, true, false, false],
  );
});

test("menus change the site, the period and the quantity", async ({ page }) => {
  const choices = [
    ["Any site", "ccc", "svg:visible", /^ccc/],
    ["Regional totals", "1996", "thead:visible", /^1996Posterior/],
    ["Fluxes by season", "Anomaly", "svg:visible", /^Land anomaly/],
    ["Five continents", "Monthly", "svg:visible", /monthly/],
  ];
  for (const [title, label, shown, text] of choices) {
    const first = figure(page, title).locator(shown).first();
    assert.not.match(await first.textContent(), text);
    await figure(page, title).locator("[data-choose]").selectOption({ label });
    assert.match(await first.textContent(), text);
  }
});

test("every figure has buttons that save it, and a saved figure holds the panels shown", async ({ page }) => {
  assert.is(
    await page.getByRole("button", { name: "Save SVG" }).count(),
    await page.locator("figure:has(svg)").count(),
  );
  const { name, bytes } = await save(page, figure(page, "Mean fluxes"), "SVG");
  assert.is(name, "mean-fluxes-1995-1996.svg");
  assert.is(bytes.toString().match(/role="img"/g).length, 8);
});

test("nothing overflows a phone's screen", async ({ page }) => {
  await page.setViewportSize({ width: 340, height: 700 });
  assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 340);
});

test("the page made no request and met no error", ({ faults }) => {
  assert.equal(faults, []);
});

test.run();
