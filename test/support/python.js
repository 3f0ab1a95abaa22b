// Runs the tools that scientists open our files with, as an independent check.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";

const HAS_XARRAY = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ['xarray', 'netCDF4'])))";
const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", HAS_XARRAY]).status === 0);
const hasNcdump = !spawnSync("ncdump").error;

/** Runs a script that prints JSON, and returns that. */
export function runPython(script, args = [], cwd = undefined) {
  const { status, stdout, stderr } = spawnSync(python, ["-c", script, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  assert.is(status, 0, stderr);
  return JSON.parse(stdout);
}

/** A test that needs xarray and ncdump, made by `define`. Without them it is skipped, except in CI, where it fails. */
export function toolTest(name, body, define = test) {
  if (python && hasNcdump) return define(name, body);
  if (process.env.CI) return test(name, () => assert.unreachable("Install Python's xarray and netCDF4, and ncdump"));
  console.error(`Skipped, as Python's xarray and netCDF4, or ncdump, are absent: ${name}`);
  test.skip(name, body);
}
