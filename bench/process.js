// Times whole runs of the command line, each with an empty cache.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

/** Runs `fluxfield invert`. Returns its seconds, its peak memory in GB, and its summary. */
export function timeInversion(config, out, threads = 2) {
  console.error(`Inverting ${config} on ${threads} thread${threads > 1 ? "s" : ""}`);
  const cache = mkdtempSync(join(tmpdir(), "fluxfield-cache-"));
  const args = ["--import", REPORT_PEAK, cli, "invert", config, "--out", out, "--threads", String(threads)];
  const start = performance.now();
  const result = spawnSync(process.execPath, args, {
    encoding: "utf8",
    env: { ...process.env, FLUXFIELD_CACHE: cache },
  });
  const seconds = (performance.now() - start) / 1000;
  rmSync(cache, { recursive: true });
  if (result.status !== 0) throw new Error(`The run failed:\n${result.stderr}`);
  const gigabytes = (Number(result.stdout.trim().split("\n").at(-1)) * 1024) / 1e9;
  return {
    seconds,
    gigabytes,
    out,
    log: result.stderr,
    summary: JSON.parse(readFileSync(join(out, "summary.json"), "utf8")),
  };
}
