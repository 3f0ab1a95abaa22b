// Times whole runs of the command line, each with an empty cache.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const REPORT_PEAK =
  'data:text/javascript,process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS))';

/** Runs `fluxfield invert`, and keeps its log beside `out`. Returns its seconds, its peak memory in GB, and its summary. */
export function timeInversion(config, out, { threads = 2, model } = {}) {
  console.error(`Inverting ${config} on ${threads} thread${threads > 1 ? "s" : ""}`);
  const cache = mkdtempSync(join(tmpdir(), "fluxfield-cache-"));
  const flags = ["--out", out, "--threads", String(threads), ...(model ? ["--model", model] : [])];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_PEAK, cli, "invert", config, ...flags],
    {
      encoding: "utf8",
      env: { ...process.env, FLUXFIELD_CACHE: cache },
    },
  );
  const seconds = (performance.now() - start) / 1000;
  rmSync(cache, { recursive: true });
  if (status !== 0) throw new Error(`The run failed:\n${stderr}`);
  writeFileSync(`${out}.log`, stderr);
  // Where the command hands itself to a second process, that one ends first. The first inherits this one's peak.
  const kilobytes = Number(/^peak (\d+)$/m.exec(stdout)[1]);
  /** When the log first has a line that begins so. */
  const secondsAt = (words) => {
    const [, clock] = new RegExp(`^\\[([\\d:]+)\\] ${words}`, "m").exec(stderr);
    return clock.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);
  };
  const summary = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
  return { config, model, out, seconds, gigabytes: (kilobytes * 1024) / 1e9, summary, secondsAt };
}
