import { planProject } from "../../host/project/load.ts";
import "../support/setup.js";
import { readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readArguments } from "../../host/cli/arguments.ts";
import { invertCommand } from "../../host/cli/commands/invert.ts";
import { readConfig } from "../../host/io/config/read.ts";
import { expandPaths } from "../../host/io/globs.ts";
import { nodeFiles } from "../../host/platform/node-files.ts";
import { openOutputFolder } from "../../host/platform/output-folder.ts";
import { pathBeside } from "../../host/platform/paths.ts";
import { temporaryFolder } from "../support/cli.js";

const top = realpathSync(
  temporaryFolder({
    "store/project/fluxfield.toml": "",
    "store/data/x.csv": "meant",
    "home/data/x.csv": "other",
    "home/v2/fluxfield.toml": "",
  }),
);
const LINKS = { relative: "../store/project", absolute: join(top, "store/project"), chained: "relative" };
for (const [name, target] of Object.entries({ ...LINKS, sibling: join(top, "home/v2"), loop: "loop" })) {
  symlinkSync(target, join(top, "home", name));
}

test('".." after a symbolic link leads where the system takes it: in a project, a glob, an argument and --out', async () => {
  for (const name of Object.keys(LINKS)) {
    const link = `${top}/home/${name}`;
    const meant = realpathSync.native(`${link}/../data/x.csv`);
    assert.is(readFileSync(meant, "utf8"), "meant");
    assert.is(pathBeside(`${link}/fluxfield.toml`, "../data/x.csv", nodeFiles), meant);
    assert.equal(await expandPaths(nodeFiles, [`${link}/../data/*.csv`]), [meant]);
    const { operands, options } = readArguments(invertCommand, [`${link}/../project`, "--out", `${link}/../run`]);
    assert.equal([operands[0], options.out], [`${top}/store/project/fluxfield.toml`, `${top}/store/run`]);
    await openOutputFolder(`${link}/../run`).write([{ name, content: "new" }]);
    assert.is(readFileSync(`${top}/store/run/${name}`, "utf8"), "new");
  }
});

test("a project reached through a symbolic link names the files that the system would open", async () => {
  const text = '[period]\nstart = "1995-01"\nend = "1995-12"\n[observations]\nfiles = ["../data/x.csv"]\n';
  writeFileSync(`${top}/store/project/linked.toml`, text);
  const { observations } = await readConfig(nodeFiles, `${top}/home/relative/linked.toml`);
  assert.equal(observations.files, [`${top}/store/data/x.csv`]);
  const refusal = await planProject(nodeFiles, `${top}/home/relative/linked.toml`).catch(String);
  assert.match(refusal, `${top}/store/data/x.csv`);
});

test("a path is left as written where no link changes its meaning", () => {
  const beside = (anchor, path) => pathBeside(`${top}/home/${anchor}/fluxfield.toml`, path, nodeFiles);
  assert.is(beside("relative", "./x.csv"), `${top}/home/relative/x.csv`);
  for (const name of ["v2", "sibling", "loop"]) assert.is(beside(name, "../data/x.csv"), `${top}/home/data/x.csv`);
  assert.is(pathBeside("f.toml", "../a\\b.csv"), "../a/b.csv");
  assert.is(pathBeside("C:\\runs\\f.toml", "d:\\c.nc"), "d:/c.nc");
});

test.run();
