// The example as a process, in Node and in Deno. Every run names a mirror on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused, assertSucceeded, cliPath, root, runCli, temporaryFolder } from "../support/cli.js";
import { ARCHIVE, GROWTH, publishedFiles, TOTALS } from "../support/example-files.js";
import { withMirror } from "../support/mirror.js";
import { edit, readRows } from "../support/short-project.js";

const FILES = await publishedFiles([2019, 2020]);
const NAMES = Object.keys(FILES);
const ENV = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DENO_NO_PROMPT: "1", NO_COLOR: "1" };

const node = () => [process.execPath];
/** Deno itself, since its launcher would not pass on a signal. */
const offlineDeno = (folder) => [
  join(root, "node_modules/deno/deno"),
  "run",
  `--allow-read=${join(root, "dist")},${folder}`,
  `--allow-write=${folder}`,
];
const deno = (folder) => [...offlineDeno(folder), "--allow-net=127.0.0.1"];

function start(runtime, folder, url) {
  const [program, ...flags] = runtime(folder);
  const child = spawn(program, [...flags, cliPath, "example", folder, "--period", "2019/2020", "--from", url], {
    env: ENV,
  });
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { child, ended: ended.then(([stdout, stderr, [status, signal]]) => ({ stdout, stderr, status, signal })) };
}

for (const [name, runtime] of Object.entries({ Node: node, Deno: deno })) {
  test(`in ${name}, a signal leaves only whole files, and the same command ends the work through cuts and errors`, async () => {
    const folder = temporaryFolder();
    const faults = { [NAMES[5]]: [{ stall: 900 }, { cut: 900 }], [NAMES[9]]: [{ status: 503 }] };
    await withMirror(FILES, { faults }, async ({ url, gets }) => {
      const first = start(runtime, folder, url);
      while (gets.length < 6 && first.child.exitCode === null) await sleep(20);
      const second = await start(runtime, folder, url).ended;
      first.child.kill("SIGINT");
      assert.is((await first.ended).signal, "SIGINT");
      assertRefused(second, /Another run is using/);
      const whole = NAMES.slice(0, 5).map((file) => join("data", file));
      assert.equal(readdirSync(folder, { recursive: true }).sort(), ["data", ...whole].sort());

      gets.length = 0;
      const { stderr } = assertSucceeded(await start(runtime, folder, url).ended);
      assert.match(stderr, /the connection was cut.*answered 503/s);
      assert.equal(gets.slice(0, 2), [
        { name: NAMES[5], range: undefined },
        { name: NAMES[5], range: "bytes=900-" },
      ]);
      for (const file of NAMES) assert.ok(FILES[file].equals(readFileSync(join(folder, "data", file))), file);
    });
  });
}

test("without leave to use the network, Deno names the permission and exits 1", async () => {
  const { status, stderr } = await withMirror(FILES, {}, ({ url }) => start(offlineDeno, temporaryFolder(), url).ended);
  assert.is(status, 1);
  assert.match(stderr, new RegExp(`${ARCHIVE}: .*--allow-net`));
});

test("the project passes check, and inverts on a coarse grid to the growth that its flasks were given", async () => {
  const folder = temporaryFolder();
  assertSucceeded(await withMirror(FILES, {}, ({ url }) => start(node, folder, url).ended));
  assert.not.match(assertSucceeded(runCli(["check", folder])).stderr, "Warning");
  edit(join(folder, "fluxfield.toml"), "[72, 48]", "[12, 8]");
  assertSucceeded(runCli(["invert", folder, "--out", join(folder, "run"), "--threads", "1"]));
  const found = readRows(folder, "run/totals.csv").find(
    ({ region, period }) => region === "global" && period === "2020",
  );
  const expected = 2.124 * GROWTH - TOTALS.fossil_flux_imp;
  const misfit = (flux) => Math.abs(flux - expected) / found.posterior_sd;
  assert.ok(misfit(found.posterior) < 2 && misfit(found.prior) > 2, JSON.stringify(found));
});

test.run();
