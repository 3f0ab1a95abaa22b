import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, assertSucceeded, runCli, temporaryFolder } from "../support/cli.js";
import { dataFolder, dataTest } from "../support/data.js";

const PRIORS = [
  ["fossil", "fossil.nc", "fossil"],
  ["land", "biosphere.nc", "nee"],
  ["ocean", "ocean.nc", "ocean"],
];

function configOf(files, transport, more = "") {
  return `[period]\nstart = "1990-01"\nend = "2001-12"\n[observations]\nfiles = ${JSON.stringify(files)}\n[transport]\n${transport}\n${more}`;
}

function checkOnRealData(transport) {
  const path = (name) => join(dataFolder, "global", name);
  const priors = PRIORS.map(
    ([kind, file, variable]) => `[[prior]]\nkind = "${kind}"\nfile = '${path(file)}'\nvariable = "${variable}"`,
  );
  const files = ["brw", "mlo", "kum"].map((code) => path(`noaa/*${code}*.txt`));
  const cwd = temporaryFolder({ "fluxfield.toml": configOf(files, transport, priors.join("\n")) });
  const { stdout } = assertSucceeded(runCli(["transport", "fluxfield.toml", "--check", "--threads", "1"], { cwd }));
  assert.match(stdout, /17 of 17 targets met\n/, stdout);
}

dataTest("the analytic winds meet every target on a coarse grid", () => checkOnRealData("grid = [24, 18]"));

dataTest("so do the real winds", () =>
  checkOnRealData(`grid = [36, 24]\nwinds = '${join(dataFolder, "global/winds.nc")}'`),
);

test("a written Jacobian holds every calendar month, and checks as the model that made it", () => {
  const cwd = temporaryFolder({
    "co2.csv": "site,time,lat,lon,altitude,co2\nBRW,1995-01,71.3,-156.6,20,365\nSPO,1995-02,-90,0,2810,358\n",
    "built-in.toml": configOf(["co2.csv"], "grid = [12, 8]"),
    "own.toml": configOf(["co2.csv"], 'jacobian = "j.nc"'),
  });
  const run = (...args) => runCli(["transport", ...args, "--threads", "1"], { cwd });
  const { stdout: builtIn } = assertSucceeded(run("built-in.toml", "--out", "j.nc", "--check"));
  assert.match(builtIn, /Wrote j.nc: 24 rows/);
  const { stdout: own } = assertSucceeded(run("own.toml", "--check"));
  const leadOf = (text) => Number(/brw +(\d\.\d\d)/.exec(text)[1]);
  assert.is(leadOf(own), leadOf(builtIn));
  assert.match(own, /needs rows for mlo/);

  const before = readFileSync(join(cwd, "j.nc"));
  assertRefused(run("own.toml", "--out", "j.nc"), /remove transport.jacobian/);
  assertRefused(run("built-in.toml", "--out", "co2.csv"), /co2\.csv/);
  writeFileSync(join(cwd, "built-in.toml"), configOf(["co2.csv"], 'winds = "co2.csv"'));
  assertRefused(run("built-in.toml", "--out", "j.nc"), /co2\.csv is not a NetCDF file/);
  assert.ok(before.equals(readFileSync(join(cwd, "j.nc"))));
});

test("the command asks for --out with a configuration, or --check", () => {
  assertRefused(runCli(["transport", "fluxfield.toml"]), /--out FILE.*--check/);
  assertRefused(runCli(["transport", "--out", "j.nc"]), /CONFIG/);
});

test.run();
