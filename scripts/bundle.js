// Bundles the hosts into dist/.
import { rmSync } from "node:fs";
import { build } from "esbuild";

export async function bundle() {
  rmSync("dist/chunks", { recursive: true, force: true });
  await build({
    entryPoints: { cli: "host/cli/cli.ts", worker: "host/platform/node-worker.ts" },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    logLevel: "warning",
  });
}
