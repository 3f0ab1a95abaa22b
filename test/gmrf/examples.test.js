import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertSucceeded, root, runProgram } from "../support/cli.js";

const sources = readdirSync(join(root, "host/gmrf")).map((name) => `host/gmrf/${name}`);

for (const file of ["docs/gmrf.md", ...sources]) {
  const text = readFileSync(join(root, file), "utf8").replaceAll(/^ \* ?/gm, "");
  for (const [i, [, code]] of [...text.matchAll(/```js\n(.*?)```/gs)].entries()) {
    test(`example ${i + 1} of ${file} prints what its comments say`, () => {
      const promised = [...code.matchAll(/^console\.log.*; \/\/ (.*)$/gm)].map(([, line]) => line);
      const { stdout } = assertSucceeded(
        runProgram(process.execPath, ["--input-type=module", "--eval", code], { cwd: root }),
      );
      assert.equal(stdout.trim().split("\n"), promised);
    });
  }
}

test.run();
