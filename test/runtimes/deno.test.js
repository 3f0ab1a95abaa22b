import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { served } from "../support/browser.js";
import { assertRefused, assertSucceeded, cliPath, root, temporaryFolder } from "../support/cli.js";
import { assertClose } from "../support/close.js";
import { digestsIn, expected, reference, referenceFiles, referenceRun, runDeno } from "../support/runtimes.js";

const dist = join(root, "dist");

test("Deno on two workers, with the least permissions, writes the same bytes as Node on one thread", () => {
  const out = join(temporaryFolder(), "run");
  const granted = [`--allow-read=${dist},${reference},${out}`, `--allow-write=${out}`];
  assertSucceeded(
    runDeno(["run", ...granted, cliPath, "invert", `${reference}/fit.toml`, "--out", out, "--threads", "2"]),
  );
  assert.equal(digestsIn(out), digestsIn(referenceRun().out));
});

test("a permission that is lacking is named, without a stack trace", () => {
  const cwd = temporaryFolder(referenceFiles("S0.toml"));
  const invert = [cliPath, "invert", "fluxfield.toml", "--out", "run"];
  assertRefused(runDeno(["run", "--allow-read", ...invert], { cwd }), /--allow-write/);
  assertRefused(runDeno(["run", `--allow-read=${dist},run`, "--allow-write=run", ...invert], { cwd }), /--allow-read/);
});

test("the task in deno.json runs the command line, which reads NetCDF-4", () => {
  const config = referenceFiles("S0.toml")["fluxfield.toml"].replace("mesh.nc", "modern.nc");
  const folder = temporaryFolder({
    ...referenceFiles("S0.toml"),
    "fluxfield.toml": config,
    "modern.nc": readFileSync(join(root, "test/fixtures/netcdf/modern.nc")),
  });
  // To find that this file is no mesh, it has to be opened.
  assertRefused(runDeno(["task", "fluxfield", "check", folder], { cwd: root }), /modern\.nc.*node_lat/);
});

test("Deno serves the app with the least permissions", async () => {
  const deno = runDeno(["eval", "console.log(Deno.execPath())"]).stdout.trim();
  const args = ["run", "--no-prompt", `--allow-read=${dist}`, "--allow-net=127.0.0.1", cliPath, "serve", "--port", "0"];
  const { url, stop } = await served(spawn(deno, args, { env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" } }));
  try {
    assert.match(await (await fetch(url)).text(), "<title>fluxfield</title>");
  } finally {
    await stop();
  }
});

test("examples/deno.ts uses the library in Deno", () => {
  const { stdout } = assertSucceeded(
    runDeno(["run", `--allow-read=${dist},${reference}`, "examples/deno.ts", `${reference}/S0.toml`], { cwd: root }),
  );
  assertClose(Number(stdout.split(": ")[1]), expected.S0.log_likelihood, 0.01);
});

test.run();
