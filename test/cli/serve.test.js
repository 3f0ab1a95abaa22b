import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { serveFolder } from "../../host/platform/static-server.ts";
import { served } from "../support/browser.js";
import { assertRefused, root, runCli, temporaryFolder } from "../support/cli.js";

/** Sends the path as it stands, which `fetch` would tidy. */
async function statusOf(port, path, options = {}) {
  const [response] = await once(request({ host: "127.0.0.1", port, path, agent: false, ...options }).end(), "response");
  return response.resume().statusCode;
}

test("serve hands out the app with the very core that the command line uses, and refuses a port in use", async () => {
  const { url, stop } = await served();
  try {
    assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
    assert.match(await (await fetch(url)).text(), "<title>fluxfield</title>");
    const core = Buffer.from(await (await fetch(`${url}fluxfield.wasm`)).arrayBuffer());
    assert.ok(core.equals(readFileSync(join(root, "dist/fluxfield.wasm"))));
    assert.is(await statusOf(new URL(url).port, "/../cli.js"), 404);
    assertRefused(runCli(["serve", "--port", new URL(url).port]), /the port is in use/);
  } finally {
    await stop();
  }
});

test("the server binds loopback, and gives nothing but its folder's own files", async () => {
  const folder = temporaryFolder({ "app/index.html": "", "app/chunks/a.js": "", "other.txt": "" });
  symlinkSync(join(folder, "other.txt"), join(folder, "app/link.txt"));
  const server = await serveFolder(join(folder, "app"), 0);
  try {
    const { address, port } = server.address();
    assert.is(address, "127.0.0.1");
    for (const path of ["/", "/?query", "/chunks/a.js"]) assert.is(await statusOf(port, path), 200, path);
    for (const path of ["/../other.txt", "/%2e%2e/other.txt", "/link.txt", "/chunks", "/%", `/${folder}/other.txt`]) {
      assert.is(await statusOf(port, path), 404, path);
    }
    assert.is(await statusOf(port, "/", { method: "POST" }), 405);
    assert.is(await statusOf(port, "/", { headers: { host: "example.test" } }), 403);
  } finally {
    server.close();
  }
});

test.run();
