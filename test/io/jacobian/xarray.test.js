import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { globalGrid } from "../../../host/geo/grid.ts";
import { openJacobian, readJacobian } from "../../../host/io/jacobian/read.ts";
import { nodeFiles } from "../../../host/platform/node-files.ts";
import { root, temporaryFolder } from "../../support/cli.js";
import { assertClose } from "../../support/close.js";
import { runPython, toolTest } from "../../support/python.js";
import "../../support/setup.js";

const [, SNIPPET] = /```python\n(.*?)```/s.exec(readFileSync(join(root, "docs/jacobians.md"), "utf8"));
const SHUFFLED = `
data = xr.load_dataset("jacobian.nc")
data["sensitivity"].values = np.arange(response.size, dtype="float32").reshape(response.shape)
data = data.assign_coords(lon=data.lon % 360).sortby("lon").sortby("lat", ascending=False)
chunked = {"sensitivity": {"zlib": True, "chunksizes": (50, 2, 20, 7)}}
data.transpose("lon", "obs", "lat", "lag").to_netcdf("chunked.nc", encoding=chunked)
print("null")
`;

toolTest("the Jacobian that the docs write from xarray is read, and so is a shuffled and compressed one", async () => {
  const folder = temporaryFolder();
  runPython(SNIPPET + SHUFFLED, [], folder);
  const sampling = { sites: [{ code: "spo" }], site: Int32Array.of(0), month: Int32Array.of(12 * 1995) };
  const [plain, chunked] = await Promise.all(
    ["jacobian.nc", "chunked.nc"].map(async (name) => openJacobian(await nodeFiles.open(join(folder, name)))),
  );
  assert.equal(
    [plain.layout.grid, plain.warnings, plain.source.description],
    [globalGrid(72, 48), [], "My transport model"],
  );
  const row = new Float32Array(36 * 3456);
  assertClose((await readJacobian(plain, sampling)).rows[0], row.fill(0.0392), 0);
  assertClose(
    (await readJacobian(chunked, sampling)).rows[0],
    row.map((_, i) => 2 * row.length + i),
    0,
  );
});

test.run();
