// Bundles the hosts into dist/.
import { build } from "esbuild";

export async function bundle() {
  await build({
    entryPoints: { worker: "host/platform/node-worker.ts" },
    outdir: "dist",
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    logLevel: "warning",
  });
}
