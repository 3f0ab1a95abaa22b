// The benchmarks. `npm run bench` measures all of docs/performance.md; `npm run bench -- PART...` picks from PARTS.
// Workloads of several GB are written to FLUXFIELD_BENCH and kept there, or else to a temporary folder.

import { createReadStream, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import { diskStore } from "../host/platform/disk-store.ts";
import { dataFolder } from "../test/support/data.js";
import { agreement } from "./agreement.js";
import { productRow } from "./dense.js";
import { embeddedRuns } from "./embedded.js";
import { writeNetwork } from "./network.js";
import { timeInversion } from "./process.js";
import { writeRegional } from "./regional.js";
import { sparseRows } from "./sparse.js";
import { againstP, printTable, short } from "./table.js";
import { varianceTable } from "./variance.js";
import { writeWinds } from "./winds.js";
import { PARAMETERS, writeConfig, writeMesh, writeWorkload } from "./workload.js";

const root = process.env.FLUXFIELD_BENCH ?? mkdtempSync(join(tmpdir(), "fluxfield-bench-"));
if (!process.env.FLUXFIELD_BENCH) process.on("exit", () => rmSync(root, { recursive: true }));
const hasData = existsSync(join(dataFolder, "global"));
if (!hasData) console.error("The real-data runs are skipped, as the data is absent: set FLUXFIELD_DATA");

async function workload(name, options) {
  console.error(`Preparing the workload "${name}"`);
  await writeWorkload(join(root, name), { ...options, store: diskStore(join(root, "transport")) });
  // A workload that was kept is read once, so that it starts in the system's file cache as a new one does.
  await finished(createReadStream(join(root, name, "jacobian.nc"), { highWaterMark: 1 << 24 }).resume());
  return join(root, name);
}

const invert = (folder, name, settings, options) =>
  timeInversion(writeConfig(folder, name, settings), join(folder, name), options);

let plain;
/** The plain workload's whole inversion, which other parts compare with. */
const plainRun = (folder) => (plain ??= invert(folder, "free"));

const real = (name, model, target) => ({
  ...timeInversion(join(dataFolder, name, "fluxfield.toml"), join(root, `${name}-${model}`), { model }),
  target,
});

async function speed() {
  const [folder, harder] = [await workload("paper"), await workload("rippled", { isRippled: true })];
  const { Plain: two, "Plain, one thread": one } = await againstP(() => ({
    Harder: { ...invert(harder, "free"), target: 0.8 },
    Plain: { ...plainRun(folder), target: 0.45 },
    "Plain, one thread": invert(folder, "alone", {}, { threads: 1 }),
    ...(hasData && {
      "global, B12": real("global", "B12", 0.7),
      "global, multiscale": real("global", "multiscale", 1),
      "modern, multiscale": real("modern", "multiscale", 3),
    }),
  }));
  const fluxes = ({ out }) => readFileSync(join(out, "fluxes.nc"));
  console.log(`One and two threads wrote ${fluxes(two).equals(fluxes(one)) ? "the same" : "DIFFERENT"} fluxes.nc.`);
}

/** The exact solver's time, and the default's distance from it, at the parameters that the default fits. */
async function exact() {
  const folder = await workload("paper");
  const fast = plainRun(folder);
  const { "With its posterior": run } = await againstP(() => {
    const whole = invert(folder, "exact", { parameters: fast.summary.parameters, solver: "exact = true" });
    const seconds = whole.secondsAt("Evaluating the likelihood: log-likelihood");
    return { "One exact likelihood": { ...whole, seconds, target: 1.25 }, "With its posterior": whole };
  });
  const { logLikelihood, flux } = await agreement(fast, run);
  console.log(`The default is within ${short(logLikelihood)} in log-likelihood, and ${short(flux)} sd in every flux.`);
}

/** The default's probed sd against the exact sd. */
async function probes() {
  const folder = await workload("paper");
  const fast = plainRun(folder);
  const { "The exact sd": unprobed } = await againstP(() => ({
    "The exact sd": invert(folder, "unprobed", { parameters: fast.summary.parameters, solver: 'variance = "exact"' }),
  }));
  const [{ sd }, { error }] = [await agreement(fast, unprobed), fast.summary.diagnostics.variance];
  console.log(`The sd's rms error is ${short(sd)}; the run's own estimate was ${short(error)}.`);
}

/** One evaluation and the posterior on a fine mesh, and a whole fit with a Jacobian that does not compress. */
async function awkward() {
  const [folder, noisy] = [await workload("paper"), await workload("noisy", { noise: 0.05 })];
  const mesh = await writeMesh(folder, 35_000);
  await againstP(() => ({
    "35,000 nodes": invert(folder, "mesh", { parameters: PARAMETERS, model: `mesh = "${mesh}"` }),
    "5% noise on the Jacobian": invert(noisy, "free"),
  }));
}

async function winds() {
  if (!hasData) return;
  const { repeating, yearly, years } = await writeWinds(join(root, "winds"), join(dataFolder, "global"));
  const runs = await againstP(() => ({
    "Repeating winds": timeInversion(repeating, join(root, "winds/repeating")),
    "Winds for each year": timeInversion(yearly, join(root, "winds/yearly")),
  }));
  const [once, all] = Object.values(runs).map(
    ({ secondsAt }) => secondsAt("Building the meshes") - secondsAt("Computing transport"),
  );
  console.log(`Transport took ${once} s with repeating winds, and ${short(all / years)} s for each of ${years} years.`);
}

/** `multiscale` as the network grows: one evaluation and the posterior, and at the least size a whole fit. */
async function scaling() {
  const run = (count, kind) => {
    const folder = join(root, `network-${count}`);
    return timeInversion(writeNetwork(folder, count)[kind], join(folder, kind));
  };
  const runs = await againstP(() => ({
    "10,000, fitted": run(10_000, "free"),
    ...Object.fromEntries([10_000, 20_000, 40_000].map((count) => [count.toLocaleString("en"), run(count, "held")])),
  }));
  for (const [name, { secondsAt }] of Object.entries(runs).slice(1))
    console.log(`${name}: the evaluation took ${secondsAt("Checking against") - secondsAt("Evaluating")} s.`);
}

/** A simulated year of four-hourly footprints at six stations. */
async function regional() {
  console.error('Preparing the workload "regional"');
  const config = writeRegional(join(root, "regional"));
  await againstP(() => ({ Footprints: { ...timeInversion(config, join(root, "regional/run")), target: 4 } }));
}

const embedded = async () => embeddedRuns(writeConfig(await workload("paper"), "free"));
const kernels = async () => printTable([productRow(), ...(await sparseRows())]);
const variance = async () => console.table(await varianceTable());

const PARTS = { speed, exact, probes, kernels, variance, embedded, winds, awkward, regional, scaling };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}": choose from ${Object.keys(PARTS).join(", ")}`);
for (const name of chosen) await PARTS[name]();
