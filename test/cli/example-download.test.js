import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DownloadError, download, sizeAt } from "../../host/platform/download.ts";
import { HASTY, withMirror } from "../support/mirror.js";
import { assertRejects } from "../support/rejects.js";

const FILE = Buffer.from(Array.from({ length: 5000 }, (_, i) => (i * i) % 251));
const OTHER = Buffer.from(FILE).reverse();

/** Downloads FILE through `faults`, which must not change it. Returns the range that each request asked for. */
function rangesThrough(faults, options = {}) {
  return withMirror({ a: FILE }, { faults: { a: [...faults] } }, async ({ url, gets }) => {
    assert.ok(FILE.equals(await download(`${url}a`, { limit: 1e6, patience: HASTY, ...options })));
    return gets.map(({ range }) => range);
  });
}

const assertFails = (faults, reason, options) =>
  assertRejects(() => rangesThrough(faults, options), DownloadError, reason);
const times = (count, fault) => Array(count).fill(fault);

test("a cut download goes on from its last byte, through a redirect, for as long as each try brings more", async () => {
  const ranges = await rangesThrough(times(5, { cut: 900 }));
  assert.equal(ranges, [undefined, ...[900, 1800, 2700, 3600, 4500].map((first) => `bytes=${first}-`)]);
});

test("the date of a file stands in for a weak tag, and with neither the download starts again", async () => {
  const headers = { ETag: 'W/"1"', "Last-Modified": "Fri, 17 Feb 2023 00:00:00 GMT" };
  assert.equal(await rangesThrough([{ cut: 900, headers }, { headers }]), [undefined, "bytes=900-"]);
  assert.equal(await rangesThrough([{ cut: 900, headers: { ETag: 'W/"1"' } }]), [undefined, undefined]);
});

test("the start of one version of a file is never joined to the rest of another", async () => {
  assert.equal(await rangesThrough([{ cut: 900, body: OTHER }]), [undefined, "bytes=900-"]);
  const careless = await rangesThrough([{ cut: 900, body: OTHER }, { anyVersion: true }]);
  assert.equal(careless, [undefined, "bytes=900-", undefined]);
});

test("a server that compresses what it sends gives the file itself", async () => {
  const packed = { body: gzipSync(FILE), headers: { "Content-Encoding": "gzip" } };
  assert.equal(await rangesThrough([{ ...packed, cut: 200 }, packed]), [undefined, undefined]);
});

test("any three faults that pass leave the file's bytes as they are", async () => {
  const cut = fc.integer({ min: 0, max: FILE.length - 1 });
  const fault = fc.oneof(
    fc.record({ cut, noRanges: fc.boolean() }),
    fc.record({ cut: fc.integer({ min: 0, max: 99 }), body: fc.constant(OTHER), noRanges: fc.constant(true) }),
    fc.record({ status: fc.constantFrom(408, 416, 429, 500, 503) }),
  );
  const property = fc.asyncProperty(fc.array(fault, { minLength: 3, maxLength: 3 }), async (faults) => {
    assert.ok((await rangesThrough(faults)).length <= 4);
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test("a download that gets no further ends, and says why", async () => {
  await assertFails(times(4, { status: 503 }), "the server answered 503");
  await assertFails(times(4, { cut: 900, noRanges: true }), "the connection was cut");
  await assertFails([{ stall: 0 }], "nothing came for 0.05 s", { patience: { silence: 50, waits: [] } });
  await assertFails([{ status: 302, headers: { Location: "/mirror/b" } }], "the server answered 404");
  await assertFails(times(21, { status: 302, headers: { Location: "/store/a" } }), /redirect/, {
    patience: { ...HASTY, waits: [] },
  });
  const closed = await withMirror({}, {}, ({ url }) => url);
  await assertRejects(() => download(closed, { limit: 1, patience: HASTY }), DownloadError, "connection was refused");
});

test("a refusal, or a file past the limit, is not tried again", async () => {
  await assertFails([{ status: 403 }], "the server answered 403");
  await assertFails([], "larger than 0.001 MB", { limit: 1000 });
});

test("a server's request to wait is honoured, unless it is for too long", async () => {
  const waits = [];
  const busy = (seconds) => [{ status: 429, headers: { "Retry-After": seconds } }];
  const start = performance.now();
  await rangesThrough(busy(1), { onRetry: (_, wait) => waits.push(wait) });
  assert.equal(waits, [1000]);
  assert.ok(performance.now() - start > 900);
  await assertFails(busy(3600), "asks for a wait of 60 minutes");
});

test("a size is that of the file behind a redirect, and never that of an error page", async () => {
  await withMirror({ a: FILE }, {}, async ({ url }) => {
    assert.equal([await sizeAt(`${url}a`), await sizeAt(`${url}b`)], [FILE.length, undefined]);
  });
});

test.run();
