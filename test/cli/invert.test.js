import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, assertSucceeded, runCli, temporaryFolder } from "../support/cli.js";
import { digestsIn, expected, referenceFiles, referenceRun } from "../support/runtimes.js";

const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));

test("invert fits the reference problem, with progress on standard error and a summary on standard output", () => {
  const { out, stdout, stderr } = referenceRun();
  const summary = summaryIn(out);
  assert.ok(summary.converged && summary.log_likelihood > expected.fit.log_likelihood - 0.1);
  assert.match(stdout, `Log-likelihood ${summary.log_likelihood.toFixed(2)}`);
  assert.match(stdout, /global +-1\.67 +-\d\.\d\d ± 0\.\d\d/);
  assert.match(stderr, /^\[\d+:\d\d\] Fitting.*log-likelihood/m);
  assert.not.match(stdout, "Fitting");
});

test("a second run replaces the first whole, and bad input then leaves it as it is", () => {
  const files = referenceFiles("S0.toml");
  const cwd = temporaryFolder({
    ...files,
    "draws.toml": `${files["fluxfield.toml"]}\n[output]\ndraws = 1\n`,
    "bad.toml": files["fluxfield.toml"].replace("jacobian.nc", "cut.nc"),
    "cut.nc": files["jacobian.nc"].subarray(0, 100_000),
    "run/notes.txt": "mine",
  });
  const out = join(cwd, "run");
  const withBadCache = (...args) =>
    runCli(["invert", ...args, "--out", "run", "--model", "s1"], { cwd, env: { FLUXFIELD_CACHE: "mesh.nc/cache" } });
  assert.not.match(assertSucceeded(withBadCache("draws.toml", "--no-cache")).stderr, "cache");
  assert.ok(existsSync(join(out, "draws.nc")));

  const { stderr } = assertSucceeded(withBadCache(".", "--quiet"));
  assert.match(stderr, /^(Warning: .*\n)+$/);
  assert.match(stderr, "Cannot use the cache");
  assert.is(summaryIn(out).model, "S1");
  const before = digestsIn(out);
  assert.ok("notes.txt" in before && !("draws.nc" in before));

  assertRefused(runCli(["invert", "bad.toml", "--out", "run"], { cwd }), /cut\.nc/);
  assert.equal(digestsIn(out), before);
});

test("an --out that is unusable, or that would overwrite an input, is refused before any fitting", () => {
  const files = referenceFiles("S0.toml");
  const cwd = temporaryFolder(files);
  assertRefused(runCli(["invert", ".", "--out", "mesh.nc"], { cwd }), /^Error: .*mesh\.nc: it is a file/);
  const overwriting = runCli(["invert", ".", "--out", "."], { cwd });
  assertRefused(overwriting, /would overwrite the input observations\.csv/);
  assert.not.match(overwriting.stderr, "Fitting");
  assert.equal(readdirSync(cwd).sort(), Object.keys(files).sort());
  assert.ok(readFileSync(join(cwd, "observations.csv")).equals(files["observations.csv"]));
});

test.run();
