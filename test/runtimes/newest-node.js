// Runs the command line on conda-forge's newest Node: its tests, and the demo beside this Node's.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { assertSucceeded, cliPath, root, runProgram, temporaryFolder } from "../support/cli.js";
import { digestsIn, nodeRun } from "../support/runtimes.js";

if (spawnSync("micromamba", ["--version"]).error) throw new Error("micromamba is not on the PATH: install it first");
const prefix = join(temporaryFolder(), "node");
const install = ["create", "--yes", "--prefix", prefix, "--override-channels", "--channel", "conda-forge", "nodejs"];
assertSucceeded(runProgram("micromamba", install));
const newest = join(prefix, "bin/node");
const version = assertSucceeded(runProgram(newest, ["--version"])).stdout.trim();

const out = temporaryFolder();
const { stderr } = assertSucceeded(runProgram(newest, [cliPath, "demo", "--out", out]));
assert.not.match(stderr, /^\(node:\d+\)/m, "Node has no warning of its own");
assert.equal(digestsIn(out), digestsIn(nodeRun("demo").out));
console.log(`Node ${version} writes the same demo as ${process.version}`);

// Text is unpacked and decoded by the runtime, so its tests run here too.
const tests = ["--import", "tsx", "test/run.js", "cli/", "platform/", "io/text/"];
process.exitCode = spawnSync(newest, tests, { cwd: root, stdio: "inherit" }).status ?? 1;
