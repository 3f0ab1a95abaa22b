// The command as a process: signals, limits, and other runs beside it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, assertSucceeded, cliPath, runCli, runProgram, temporaryFolder } from "../support/cli.js";
import { digestsIn, reference, referenceFiles, referenceRun } from "../support/runtimes.js";

const linuxTest = process.platform === "linux" ? test : test.skip;
const invert = (config, out, ...flags) => ["invert", join(reference, config), "--out", out, ...flags];
const afterShell = (line, args) => ["-c", `${line} && exec "$@"`, "sh", process.execPath, cliPath, ...args];

/** A run into `out` that has begun to read its inputs, and is then busy for ever without a pause. */
async function busyRun(out, line = "true") {
  const hang = `const fs = require("node:fs"); const { statSync } = fs;
    fs.statSync = (path, ...rest) => {
      if (String(path).endsWith("S0.toml")) for (fs.writeSync(1, "busy"); ; );
      return statSync(path, ...rest);
    };
    require("node:module").syncBuiltinESMExports();`;
  const env = { ...process.env, NODE_OPTIONS: `--require ${join(temporaryFolder({ "hang.cjs": hang }), "hang.cjs")}` };
  const child = spawn("sh", afterShell(line, invert("S0.toml", out, "--no-cache")), { env });
  const closed = once(child, "close");
  assert.is(String((await Promise.race([once(child.stdout, "data"), closed]))[0]), "busy");
  return async (signal) => {
    child.kill(signal);
    const ending = await Promise.race([closed, sleep(20_000, "still running", { ref: false })]);
    child.kill("SIGKILL");
    return ending;
  };
}

test("a second run into one folder is refused at the start, and a signal stops the first however busy it is", async () => {
  const parent = temporaryFolder();
  const stop = await busyRun(join(parent, "a/run"));
  const second = runCli(invert("S0.toml", join(parent, "a/run")));
  assert.equal(await stop("SIGTERM"), [null, "SIGTERM"]);
  assertRefused(second, /^Error: Another run is using .*run: wait/);
  assert.equal(readdirSync(parent), []);
});

linuxTest("the second process that a run may be handed to ends when the first is killed", async () => {
  const out = temporaryFolder();
  // Its streams close only once both have ended.
  assert.equal(await (await busyRun(out))("SIGKILL"), [null, "SIGKILL"]);
  assertRefused(runCli(["invert", "absent.toml", "--out", out]), /absent\.toml/);
});

test("a killed run does not keep the next one out, and one on another machine does while it shows life", async () => {
  const out = temporaryFolder();
  // In one process. A second one would see the first die, and tidy up.
  await (await busyRun(out, "export GLIBC_TUNABLES="))("SIGKILL");
  assert.is(readdirSync(out).length, 1);
  const next = ["invert", "absent.toml", "--out", out];
  assertRefused(runCli(next), /absent\.toml/);
  assert.equal(readdirSync(out), []);

  const remote = join(out, ".fluxfield-running-elsewhere-1-0");
  mkdirSync(remote);
  const heartbeat = setInterval(() => utimesSync(remote, new Date(), new Date()), 100);
  const child = spawn(process.execPath, [cliPath, ...next]);
  const [said] = await once(child.stderr, "data");
  clearInterval(heartbeat);
  assert.match(String(said), "Another run");
  assertRefused(runCli(next), /absent\.toml/);
  assert.not.ok(existsSync(remote));
});

test("a fit whose results could not be written resumes at its end, and is forgotten once they are", () => {
  const [out, env] = [temporaryFolder(), { FLUXFIELD_CACHE: temporaryFolder() }];
  const args = invert("fit.toml", out, "--threads", "1");
  const failed = runProgram("sh", afterShell("ulimit -f 100", args), { env });
  assert.match(failed.stderr, /Error: Cannot write into .*larger than/);
  const evaluations = ({ stderr }) => stderr.match(/log-likelihood/g).length;
  const resumed = assertSucceeded(runCli(args, { env }));
  assert.ok(evaluations(failed) > 1);
  assert.is(evaluations(resumed), 1);
  assert.equal(digestsIn(out), digestsIn(referenceRun().out));
  assert.equal(readdirSync(env.FLUXFIELD_CACHE), []);
});

test("a configuration with a very deep or long heading over many keys is refused at once", () => {
  const keys = Array.from({ length: 20_000 }, (_, i) => `k${i} = 1\n`).join("");
  for (const heading of [`${"a.".repeat(100_000)}a`, "a".repeat(200_000)]) {
    const cwd = temporaryFolder({ "fluxfield.toml": `[${heading}]\n${keys}` });
    assertRefused(runProgram("sh", afterShell("ulimit -t 10", ["check", "."]), { cwd }), /unknown key "a/);
  }
});

linuxTest("under ulimit -v a run gives the usual bytes and still stops, or one line names the limit", async () => {
  const runUnder = (line) => {
    const out = temporaryFolder();
    return { out, ...runProgram("sh", afterShell(line, invert("S0.toml", out, "--threads", "8"))) };
  };
  const usual = digestsIn(assertSucceeded(runUnder("true")).out);
  for (const gigabytes of [8, 32]) {
    assert.equal(digestsIn(assertSucceeded(runUnder(`ulimit -v ${gigabytes}000000`)).out), usual);
  }
  assertRefused(runUnder("ulimit -v 3000000"), /^Error: ulimit -v allows 3\.1 GB.*Raise it.*\n$/);
  const out = temporaryFolder();
  assert.equal(await (await busyRun(out, "ulimit -v 8000000"))("SIGTERM"), [null, "SIGTERM"]);
  assert.equal(readdirSync(out), []);
});

// Mounting needs a namespace of the test's own, which not every system allows.
const canMount = runProgram("sh", ["-c", "unshare -rm mount -t tmpfs tmpfs ."]).status === 0;
(canMount ? test : test.skip)("an --out on a read-only file system is refused as that", () => {
  const cwd = temporaryFolder({ ...referenceFiles("S0.toml"), "disk/.keep": "" });
  for (const out of ["disk", "disk/new/run"]) {
    const args = afterShell("mount -t tmpfs -o ro tmpfs disk", ["invert", ".", "--out", out]);
    assertRefused(runProgram("unshare", ["-rm", "sh", ...args], { cwd }), /the file system is read-only/);
  }
});

test.run();
