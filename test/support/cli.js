// Runs the built command line as a user would, with a cache of its own.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as assert from "uvu/assert";

export const root = fileURLToPath(new URL("../../", import.meta.url));
export const cliPath = join(root, "dist/cli.js");

const scratch = mkdtempSync(join(tmpdir(), "fluxfield-test-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder, removed when the tests end, holding `files`: contents by relative path. */
export function temporaryFolder(files = {}) {
  const folder = mkdtempSync(join(scratch, "t-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function spawnOptions({ cwd = temporaryFolder(), env = {} }) {
  return { cwd, env: { ...process.env, FLUXFIELD_CACHE: temporaryFolder(), NO_COLOR: "1", ...env } };
}

/** Runs any program to its end, in an empty folder unless given `cwd`. Returns its status, stdout and stderr. */
export function runProgram(program, args, options = {}) {
  const result = spawnSync(program, args, { ...spawnOptions(options), encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.error) throw result.error;
  return result;
}

/** Runs `fluxfield ...args` to its end. */
export function runCli(args, options = {}) {
  return runProgram(process.execPath, [cliPath, ...args], options);
}

/** Starts `fluxfield ...args` and returns the child process. */
export function startCli(args, options = {}) {
  return spawn(process.execPath, [cliPath, ...args], spawnOptions(options));
}

/** Asserts exit 0, and returns the result. */
export function assertSucceeded(result) {
  assert.is(result.status, 0, `exit ${result.status ?? result.signal}:\n${result.stdout}${result.stderr}`);
  return result;
}

/** Asserts exit 2, a message that matches `pattern`, and no stack trace. */
export function assertRefused(result, pattern) {
  assert.is(result.status, 2, `exit ${result.status ?? result.signal}:\n${result.stderr}`);
  assert.match(result.stderr, pattern);
  assert.not.match(result.stderr, /^\s+at .*:\d+/m);
}
