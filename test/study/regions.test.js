import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { monthOf } from "../../host/base/month.ts";
import { globalGrid } from "../../host/geo/grid.ts";
import { gridCoordinates } from "../../host/io/netcdf/coordinates.ts";
import { encodeNetcdf } from "../../host/io/netcdf/encode.ts";
import { nodeFiles } from "../../host/platform/node-files.ts";
import { openOutputFolder } from "../../host/platform/output-folder.ts";
import { invertProject } from "../../host/project/invert.ts";
import { totalRegions } from "../../host/project/studies/regions.ts";
import { assertRefused, assertSucceeded, runCli } from "../support/cli.js";
import { edit, readRows, shortProject } from "../support/short-project.js";
import "../support/setup.js";

const RUN = { threads: 1, model: "S1" };
const { folder, config, out } = shortProject();
const mask = join(folder, "halves.nc");
const regions = (...flags) => runCli(["regions", config, out, "--threads", "1", ...flags]);
const refusal = (choice, run = out) => totalRegions(nodeFiles, config, run, choice, RUN).catch((error) => `${error}`);
const near = (found, wanted) =>
  assert.ok(Math.abs(found - wanted) < 1e-8 * (1 + Math.abs(wanted)), `${found}, ${wanted}`);

test.before(async () => {
  const codes = { name: "half", type: "i32", dimensions: ["lat", "lon"], values: [1, 1, 2, 2, 1, 1, 2, 2] };
  const variables = [...gridCoordinates(globalGrid(4, 2), "lat", "lon"), codes];
  writeFileSync(mask, Buffer.concat([...encodeNetcdf({ dimensions: { lat: 2, lon: 4, nbnds: 2 }, variables })]));
  await openOutputFolder(out).write((await invertProject(nodeFiles, config, RUN)).files);
});

test("regions chosen afterwards get the totals of a run that had them from the start, and the run stays whole", async () => {
  const before = readdirSync(out)
    .filter((name) => !name.startsWith("."))
    .map((name) => [name, readFileSync(join(out, name))]);
  const periods = ["--period", "1995-03/1996-01", "--period", "1995-06/1995-08"];
  const { stdout, stderr } = assertSucceeded(regions("--mask", mask, "--countries", "Brazil", ...periods));
  assert.not.match(stderr, /Fitting/);
  assert.match(stdout, /^Mean.*\n.*\n +region-1 .*\n +region-2 .*\n +country-brazil .*\n\nMean fluxes over 1995-06/);
  for (const [name, bytes] of before) assert.ok(bytes.equals(readFileSync(join(out, name))), name);

  appendFileSync(config, '[report]\nstart = "1995-03"\nend = "1996-01"\n');
  appendFileSync(config, '[[regions]]\nfile = "halves.nc"\nvariable = "half"\n[[regions]]\ncountries = ["Brazil"]\n');
  const { posterior } = await invertProject(nodeFiles, config, RUN);
  const rows = new Map(readRows(out, "chosen-totals.csv").map((row) => [`${row.region} ${row.period}`, row]));
  assert.ok(rows.has("country-brazil 1995-03/1996-01"));
  for (const total of posterior.totals) {
    const row = rows.get(`${total.region} ${total.period}`);
    near(+row.posterior, total.posterior);
    near(+row.posterior_sd, total.posteriorSd);
  }
});

test("the variances and covariance of two halves of the world sum to the globe's variance", () => {
  const rows = readRows(out, "chosen-covariance.csv").filter(({ period }) => period === "1995-06/1995-08");
  const at = (one, other) => +rows.find((row) => row.region === one && row.other_region === other).covariance;
  near(
    at("region-1", "region-1") + 2 * at("region-1", "region-2") + at("region-2", "region-2"),
    at("global", "global"),
  );
});

test("a bad period, country or folder is refused with its mend", async () => {
  assertRefused(regions("--period", "spring"), /--period is "spring".*1992-01\/2000-12/);
  const late = { start: monthOf(1995, 1), end: monthOf(1997, 1) };
  assert.match(await refusal({ periods: [late] }), /InputError.*within 1995-01\/1996-02/);
  assert.match(await refusal({ regions: [{ countries: ["Brasil"] }] }), /InputError.*Did you mean "brazil"/);
  assert.match(await refusal({}, folder), /InputError.*no summary.json/);
});

test("a run whose summary or inputs have changed is refused", async () => {
  const summary = join(out, "summary.json");
  const original = readFileSync(summary);
  edit(summary, /"sigma_epsilon": [\d.]+/, '"sigma_epsilon": 9');
  assert.match(await refusal({}), /InputError.*edited or damaged/);
  writeFileSync(summary, original.subarray(0, 200));
  assert.match(await refusal({}), /InputError.*is damaged/);
  writeFileSync(summary, original);
  edit(config, "355.0", "355.1");
  assert.match(await refusal({}), /InputError.*made from other inputs or settings/);
});

test.run();
