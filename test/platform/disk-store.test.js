import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diskStore } from "../../host/platform/disk-store.ts";
import { temporaryFolder } from "../support/cli.js";

test("a value's parts come back end to end in a later run, until it is deleted", async () => {
  const folder = join(temporaryFolder(), "not/yet");
  await diskStore(folder).set("../any key", [Uint8Array.of(1, 2), Uint8Array.of(9, 3).subarray(1)]);
  const store = diskStore(folder);
  assert.equal(await store.get("../any key"), Uint8Array.of(1, 2, 3));
  assert.is(await store.get("another"), undefined);
  await store.delete("../any key");
  assert.equal(fs.readdirSync(folder), []);
});

test("an entry that was cut or altered reads as absent", async () => {
  const folder = temporaryFolder();
  const store = diskStore(folder);
  await store.set("key", [new Uint8Array(100)]);
  const path = join(folder, fs.readdirSync(folder)[0]);
  const whole = fs.readFileSync(path);
  for (const damaged of [whole.subarray(0, 90), whole.subarray(0, 3), whole.with(7, 1)]) {
    fs.writeFileSync(path, damaged);
    assert.is(await store.get("key"), undefined);
  }
});

test("the entries used longest ago make room, and other files are never removed", async () => {
  const folder = temporaryFolder({ "thesis.tex": "x".repeat(5000) });
  const store = diskStore(folder, { limit: 2500 });
  for (const key of ["a", "b"]) await store.set(key, [new Uint8Array(1000)]);
  for (const name of fs.readdirSync(folder)) fs.utimesSync(join(folder, name), 1000, 1000);
  await store.get("a");
  await store.set("c", [new Uint8Array(1000)]);
  await store.set("too large", [new Uint8Array(3000)]);
  const sizes = await Promise.all(["a", "b", "c", "too large"].map(async (key) => (await store.get(key))?.length));
  assert.equal(sizes, [1000, undefined, 1000, undefined]);
  assert.ok(fs.existsSync(join(folder, "thesis.tex")));
});

test("a cache that cannot be written costs one warning", async () => {
  const warnings = [];
  const store = diskStore(join(temporaryFolder({ file: "" }), "file/cache"), {
    onWarning: (text) => warnings.push(text),
  });
  for (const key of ["a", "b"]) await store.set(key, [Uint8Array.of(1)]);
  await store.delete("a");
  assert.is(await store.get("b"), undefined);
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /Set FLUXFIELD_CACHE/);
});

test.run();
