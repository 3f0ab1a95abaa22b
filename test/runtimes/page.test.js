import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { serveFolder } from "../../host/platform/static-server.ts";
import { browserTest, launchBrowser, openPage } from "../support/browser.js";
import { root, temporaryFolder } from "../support/cli.js";
import { digestsIn, digestsOfDownloads, referenceFiles, referenceRun } from "../support/runtimes.js";

browserTest(
  test,
  "examples/page bundles with no shims, and Chromium's workers give the same bytes as Node",
  async () => {
    const site = temporaryFolder();
    const entryPoints = [join(root, "examples/page/main.js")];
    const { warnings } = await build({ entryPoints, bundle: true, splitting: true, format: "esm", outdir: site });
    assert.equal(warnings, []);
    copyFileSync(join(root, "examples/page/index.html"), join(site, "index.html"));
    const server = await serveFolder(site, 0);
    const browser = await launchBrowser();
    try {
      const { page, requests, errors } = await openPage(browser, `http://127.0.0.1:${server.address().port}/`);
      let workers = 0;
      page.on("worker", () => workers++);
      const [hdf5, map] = [/hdf5/, /countries|land-110m/];
      assert.ok(
        [hdf5, map].every((name) => readdirSync(site).some((file) => name.test(file))),
        "both are chunks",
      );
      assert.not.match(requests.join(), map);

      const project = temporaryFolder(referenceFiles("fit.toml"));
      await page.setInputFiles(
        "input",
        readdirSync(project).map((name) => join(project, name)),
      );
      assert.match(await page.getByText(/Log-likelihood|Error/).textContent(), "Log-likelihood");
      assert.equal(await digestsOfDownloads(page), digestsIn(referenceRun().out));
      assert.is(workers, 2);
      assert.not.match(requests.join(), hdf5);
      assert.equal(errors, []);
    } finally {
      await browser.close();
      server.close();
    }
  },
);

test.run();
