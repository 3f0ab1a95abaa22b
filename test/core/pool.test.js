import { test } from "uvu";
import * as assert from "uvu/assert";
import { FluxfieldError } from "../../host/base/errors.ts";
import { Pool } from "../../host/core/pool.ts";
import { touchTask } from "../../host/core/touch.ts";
import { spawnNodeWorker } from "../../host/platform/node-workers.ts";
import { platform, usePlatform } from "../../host/platform/platform.ts";
import { assertRejects } from "../support/rejects.js";
import "../support/setup.js";

/** Runs two tasks on a pool whose workers come from `spawn`. */
async function runWith(spawn) {
  const usual = platform();
  usePlatform({ ...usual, spawn });
  const pool = await Pool.open({ threads: 2 }).finally(() => usePlatform(usual));
  await pool.map({ name: "any" }, [1, 2]).finally(() => pool.close());
}

test("a worker that ends or throws in place of an answer fails the run", async () => {
  const faults = { "process.exit(0)": /ended early, with code 0/, 'throw new Error("broken")': /failed: broken/ };
  for (const [fault, pattern] of Object.entries(faults)) {
    const source = `require("node:worker_threads").parentPort.on("message", ({ name }) => { if (name) ${fault} })`;
    await assertRejects(() => runWith(() => spawnNodeWorker(source)), FluxfieldError, pattern);
  }
});

test("a worker that cannot be started fails the run, and those before it are ended", async () => {
  let [started, ended] = [0, 0];
  const spawn = () => {
    if (started++ > 0) throw new Error("no threads left");
    return { post() {}, onMessage() {}, onError() {}, terminate: () => ended++ };
  };
  await assertRejects(() => runWith(spawn), FluxfieldError, /no threads left.*fewer threads/);
  assert.is(ended, 1);
});

test("touching a buffer's pages leaves what is in them", async () => {
  const words = new Int32Array(1 << 14).map((_, k) => k - 7);
  const shared = new Int32Array(new SharedArrayBuffer(words.byteLength));
  shared.set(words);
  const pool = await Pool.open({ threads: 2 });
  await pool.map(touchTask, [shared.buffer]).finally(() => pool.close());
  assert.equal(shared, words);
});

test.run();
