// Rows of figures, each beside its peer and its target.
import { cpus } from "node:os";
import { onThisMachine } from "../host/model/resources.ts";
import { nodeFiles } from "../host/platform/node-files.ts";
import { readProject } from "../host/project/load.ts";
import { openblas } from "./dense.js";

export const short = (value) => +value.toPrecision(3);

export function printTable(rows) {
  console.table(
    rows.map(({ name, measured, peer, target, unit }) => ({
      name,
      measured: short(measured),
      peer: peer ? short(peer) : "",
      unit,
      ratio: peer ? short(measured / peer) : "",
      "at most": target,
      met: measured / (peer ?? 1) <= target,
    })),
  );
}

/** Runs `work` between two measurements of P, and prints the runs that it returns by name against the lesser. */
export async function againstP(work) {
  const before = openblas("syrk", 2);
  const runs = await work();
  const after = openblas("syrk", 2);
  const times = `${short(before.seconds)} s before and ${short(after.seconds)} s after`;
  console.log(`${cpus()[0].model}, Node ${process.version}. P was ${times}, with OpenBLAS's ${before.kernel} kernel.`);
  const rows = [];
  for (const [name, { config, model, seconds, gigabytes, summary, target = "" }] of Object.entries(runs)) {
    const project = await readProject(nodeFiles, config, { model, threads: 2 });
    const resources = await onThisMachine(project.resources);
    rows.push({
      name,
      seconds: short(seconds),
      P: short(seconds / Math.min(before.seconds, after.seconds)),
      "at most": target,
      GB: short(gigabytes),
      "check's seconds": short(resources.seconds),
      "check's GB": short(resources.memoryBytes / 1e9),
      evaluations: summary.evaluations,
      "full lags": summary.approximation.full_lags,
      probes: summary.diagnostics.variance.probes,
    });
  }
  console.table(rows);
  return runs;
}
