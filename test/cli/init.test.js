import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CONFIG_TEMPLATE } from "../../host/io/config/template.ts";
import { assertRefused, assertSucceeded, runCli, temporaryFolder } from "../support/cli.js";

test("init writes the template into a new folder", () => {
  const cwd = temporaryFolder();
  assert.match(
    assertSucceeded(runCli(["init", "new/project"], { cwd })).stdout,
    "fluxfield check new/project/fluxfield.toml",
  );
  assert.is(readFileSync(`${cwd}/new/project/fluxfield.toml`, "utf8"), CONFIG_TEMPLATE);
});

test("init never overwrites a configuration", () => {
  const cwd = temporaryFolder({ "fluxfield.toml": "mine" });
  assertRefused(runCli(["init"], { cwd }), /fluxfield.toml already exists/);
  assert.is(readFileSync(`${cwd}/fluxfield.toml`, "utf8"), "mine");
});

test.run();
