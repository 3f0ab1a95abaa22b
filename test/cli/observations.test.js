import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, assertSucceeded, runCli, temporaryFolder } from "../support/cli.js";
import { sampleText } from "../support/observation-files.js";

const cwd = temporaryFolder({
  "noaa/a.txt": sampleText("noaa-event.txt"),
  "noaa/b.txt": sampleText("noaa-month.txt"),
  "sites.csv": sampleText("sites.csv"),
  "own.csv": "site;date;lat;lon;co2\n=A1;03/04/1995;-1,5;2;351,5\n",
});

test("observations prints the means as CSV, and what it left out apart from them", () => {
  const { stdout, stderr } = assertSucceeded(runCli(["observations", "noaa/*.txt", "--sites", "sites.csv"], { cwd }));
  assert.equal(stdout.split("\n"), [
    "site,time,lat,lon,altitude,co2,sigma,class,samples",
    "brw,1995-01,71.32,-156.6,16,363,,S,3",
    "brw,1995-02,71.323,-156.611,20,365.25,,S,1",
    "pocn25,1994-12,25.5,-140.25,15,359.1,,S,1",
    "pocn25,1995-01,25.5,-140.25,15,360.2,,S,1",
    "",
  ]);
  assert.match(stderr, "no value (2), flagged as invalid (1), flagged as not background air (1)");
});

test("observations exits 2 on an ambiguous table, and a flag settles it", () => {
  assertRefused(runCli(["observations", "own.csv"], { cwd }), /own.csv, line 2.*--date-order/);
  assertRefused(runCli(["observations", "own.csv", "--date-order", "day"], { cwd }), /must be one of "dmy"/);
  const { stdout } = assertSucceeded(runCli(["observations", "own.csv", "--date-order", "DMY"], { cwd }));
  assert.match(stdout, "\n'=a1,1995-04,-1.5,2,,351.5,");
});

test.run();
