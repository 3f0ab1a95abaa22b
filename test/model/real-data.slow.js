// The real-data inversion, on a coarser grid with fewer lags.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mean } from "d3-array";
import { csvParse } from "d3-dsv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertSucceeded, runCli, temporaryFolder } from "../support/cli.js";
import { assertClose } from "../support/close.js";
import { dataFolder, dataTest } from "../support/data.js";

const table = (path) => csvParse(readFileSync(path, "utf8"));

function correlation(x, y) {
  const product = (u, v) => mean(u, (value, i) => (value - mean(u)) * (v[i] - mean(v)));
  return product(x, y) / Math.sqrt(product(x, x) * product(y, y));
}

dataTest("NOAA's flasks give a converged fit that predicts the hold-out sites and follows the carbon budget", () => {
  const original = readFileSync(join(dataFolder, "global/fluxfield.toml"), "utf8");
  const config = original
    .replace(/"([\w/*]+\.(?:txt|csv|nc))"/g, (_, name) => JSON.stringify(join(dataFolder, "global", name)))
    .replace("grid = [72, 48]", "grid = [24, 18]")
    .replace("lags = 36", "lags = 24");
  const cwd = temporaryFolder({ "coarse.toml": config });
  assertSucceeded(runCli(["invert", "coarse.toml", "--out", "run"], { cwd }));
  const summary = JSON.parse(readFileSync(join(cwd, "run/summary.json"), "utf8"));
  assert.ok(summary.converged);
  assert.ok(summary.holdout_rmse <= 1.1, `the hold-out RMSE is ${summary.holdout_rmse}`);

  const isCompared = (year) => /^\d{4}$/.test(year) && year >= 1992 && year <= 2000;
  const totals = table(join(cwd, "run/totals.csv")).filter(
    ({ region, period }) => region === "global" && isCompared(period),
  );
  const net = totals.map(({ posterior, fossil }) => Number(posterior) + Number(fossil));
  const budget = table(join(dataFolder, "checks/global-carbon-budget.csv")).filter(({ Year }) => isCompared(Year));
  const growth = budget.map((row) => Number(row["Atmospheric-Growth"]));
  assert.is(net.length, 9);
  assert.ok(correlation(net, growth) >= 0.95, `r is ${correlation(net, growth)}`);
  assertClose(mean(net), mean(growth), 0.3, "the mean net flux");
});

test.run();
