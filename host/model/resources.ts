import { LimitError } from "../base/errors.ts";
import { monthCount } from "../base/month.ts";
import { CAN_SHARE } from "../core/shared.ts";
import { productSpeed } from "../core/speed.ts";
import { gridShape } from "../geo/grid.ts";
import { describeMemory, platform } from "../platform/platform.ts";
import type { Problem } from "./problem.ts";
import { fieldNames, type Settings, temporalTerms } from "./settings.ts";

/** The dimensions that decide a run's cost. */
export interface ProblemSize {
  observations: number;
  /** Jacobian rows that differ. The default is one for each observation. */
  distinctRows?: number;
  cells: number;
  months: number;
  lags: number;
  /** Nodes in the largest mesh. The default is one for each cell. */
  nodes?: number;
  /** A regional problem's: the cells of its grid, and its sectors. Its `cells` are sectors x nodes. */
  gridCells?: number;
  sectors?: number;
}

export interface Resources {
  memoryBytes: number;
  /**
   * A rough figure, for a Jacobian whose old lags are smooth. It is for cores that multiply at 22 GFLOP/s in f64, but
   * `checkProject` scales more than 10 s to the machine that it runs on.
   */
  seconds: number;
  /** The threads asked for, or as many as the work and the memory allow. */
  threads: number;
}

/** The largest problem accepted. Each limit keeps one working array within the core's memory. */
export const LIMITS = {
  observations: 100_000,
  months: 1200,
  cellMonths: 16_000_000,
  cellLags: 4_000_000,
  nodeMonths: 60_000_000,
  sectors: 16,
  gridCellMonths: 50_000_000,
} as const;

/** Bytes of a worker that a block's sources, or a batch of flux vectors, may take. */
export const SOURCE_BYTES = 520e6;
export const BATCH_BYTES = 140e6;

/** The reference core's speed in a matrix product, and over a whole run. */
const [PRODUCT_FLOPS, FLOPS] = [22e9, 16e9];
/** A shorter run is not worth a trial of the machine. */
const TRIAL_SECONDS = 10;
/** Reading, meshes and output, which one thread does, for each cell and month. */
const SERIAL_SECONDS = 1.5e-5;
/** Below this many operations in an evaluation, neither workers nor compression repay their start. */
export const SMALL_WORK = 1.5e9;

/** The operations that the uncompressed observation covariance takes. */
export function exactWork({ observations, cells, months, lags }: ProblemSize): number {
  const active = Math.min(lags, months);
  return observations * active * cells * (observations + 3 * months + 600);
}

type MemoryParts = Record<"input" | "shared" | "worker", number>;

function regionalMemory(
  { observations: n, cells, months, gridCells = 0, sectors = 1 }: ProblemSize,
  settings: Settings,
): MemoryParts {
  const input = 12 * n * cells;
  const maps = 8 * gridCells * (months * (12 + 5 * sectors + (settings.draws ?? 0)) + 300);
  // The blocks of K⁻¹ on each station, and the baseline's columns.
  const blocks = 8 * n * (Math.min(n, 2500) + Math.min(1100, 45 * months));
  return {
    input,
    shared: input + 4 * n * (n + 256) + maps + 2 * blocks + 300e6,
    worker: 80e6 + 2 * blocks + 8 * 256 * (4 * n + 6 * cells),
  };
}

function regionalWork({ observations: n, cells, months, gridCells = 0 }: ProblemSize): number {
  const evaluation = (count: number): number => count * count * (count / 3 + cells + 800) + 2e5 * months * cells;
  const fit = n > 4000 && months > 1 ? 5 * evaluation(n) + (n / 300) * evaluation(3000) : 15 * evaluation(n);
  return fit * (n > 400 ? 1 : 8) + n * n * (n / 2 + 4000) + 800 * n * gridCells;
}

function memoryParts(size: ProblemSize, settings: Settings): MemoryParts {
  if (size.gridCells) return regionalMemory(size, settings);
  const { observations, cells, months, lags, distinctRows = observations, nodes = cells } = size;
  const input = 4 * distinctRows * lags * cells;
  const factor = 4 * observations * (observations + 256);
  const compressed = settings.exact ? 0 : 4 * (distinctRows + observations) * Math.min(lags * cells, 3000);
  const results = 8 * cells * months * (36 + (settings.draws ?? 0));
  const sources = Math.min(SOURCE_BYTES, 2 * 256 * lags * cells * (settings.exact ? 8 : 4));
  const vectors = Math.min(BATCH_BYTES, 512 * cells * months) + 8 * months * (8 * cells + 3 * nodes);
  const worker = 80e6 + Math.max(1.4 * sources, vectors) + 8 * 256 * 4 * observations + 3000 * nodes;
  return { input, shared: input + factor + compressed + 2 * results + 200e6, worker };
}

/** Whether the settings leave the search nothing to do. */
function isHeld({ model = "B12", parameters = {}, heavyTails }: Settings): boolean {
  if (parameters.sigmaEpsilon === undefined) return false;
  if (model === "multiscale")
    return Boolean(parameters.terms && parameters.siteScales && (parameters.outliers || heavyTails === false));
  const keys = ["tau", "kappa", ...temporalTerms(model)] as const;
  return fieldNames(model).every((name) => keys.every((key) => parameters[name]?.[key] !== undefined));
}

/** In f64 operations, or what takes as long. */
function work(size: ProblemSize, settings: Settings): number {
  if (size.gridCells) return regionalWork(size);
  const { observations: n, cells, months, lags, distinctRows = n, nodes = cells } = size;
  const { exact, model, probes, variance = "probe" } = settings;
  const isWhole = exact || exactWork(size) < SMALL_WORK;
  const [rough, careful] = isHeld(settings) ? [0, 1] : isWhole ? [0, 10] : [7, 1.5];
  const factor = ((isWhole ? 1.1 : 0.8) * n * n * n) / 3;
  const rank = Math.min(500, cells / 2);
  const assembly = isWhole ? exactWork(size) : rank * n * (3 * n + 60 * months * (model === "multiscale" ? 4 : 2));
  const inCells = months * (cells * rank + nodes * (2 * months + 8 * Math.sqrt(nodes))) + 1.5 * n * n;
  const probe = inCells + (isWhole ? 2 * n * lags * cells : 0);
  const forVariance = { exact: n, probe: Math.min(n, 256), bekas: 4 * (probes ?? 10_000) }[variance];
  const allProbes = 35 * rough + (isWhole ? 128 : 60) * careful + 100 + forVariance;
  const jacobian = lags * cells * (200 * n + 400 * distinctRows);
  const posterior = factor + 5 * months * n * n;
  return (rough + careful) * factor + (rough / 4 + careful) * assembly + allProbes * probe + jacobian + posterior;
}

/** The memory and time that an inversion of this size is expected to need. */
export function estimateResources(size: ProblemSize, settings: Settings = {}, threads?: number): Resources {
  const { input, shared, worker } = memoryParts(size, settings);
  // Without shared memory, each worker holds its own copy of the Jacobian and the factor.
  const perWorker = worker + (CAN_SHARE ? 0 : input + 4 * size.observations * size.observations);
  const affordable = Math.floor((0.8 * platform().memory() - shared) / perWorker);
  const wanted = threads ?? (exactWork(size) < SMALL_WORK ? 1 : platform().cores());
  const used = Math.max(1, Math.min(wanted, affordable));
  return {
    memoryBytes: shared + (used === 1 ? worker : used * perWorker),
    seconds:
      work(size, settings) / (FLOPS * Math.min(used, platform().cores())) + SERIAL_SECONDS * size.cells * size.months,
    threads: used,
  };
}

/** The same estimate, with its time scaled by the speed that a trial finds. */
export async function onThisMachine(resources: Resources, trial = productSpeed): Promise<Resources> {
  if (resources.seconds <= TRIAL_SECONDS) return resources;
  return { ...resources, seconds: (resources.seconds * PRODUCT_FLOPS) / (await trial()) };
}

/** As `estimateResources`, but throws a LimitError for a problem past the limits or the machine's memory. */
export function requireResources(size: ProblemSize, settings: Settings = {}, threads?: number): Resources {
  const { observations, cells, months, lags, nodes = cells, gridCells = 0, sectors = 0 } = size;
  const resources = estimateResources(size, settings, threads);
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  const need = `about ${gigabytes(resources.memoryBytes)} of memory`;
  const checks: [number, number, string, string][] = [
    [observations, LIMITS.observations, "observations", "use fewer sites or a shorter period"],
    [months, LIMITS.months, "months", "shorten the period"],
    [sectors, LIMITS.sectors, "sectors", "give some priors one name"],
    [
      gridCells * months,
      LIMITS.gridCellMonths,
      "grid cells x months",
      "shorten the period, or cut the footprints to a smaller grid",
    ],
    [cells * months, LIMITS.cellMonths, "cells x months", "use a coarser grid or a shorter period"],
    [cells * lags, LIMITS.cellLags, "cells x lags", "use a coarser grid or fewer lags"],
    [nodes * months, LIMITS.nodeMonths, "mesh nodes x months", "use a coarser mesh or a shorter period"],
  ];
  for (const [count, limit, what, mend] of checks) {
    if (count > limit) {
      throw new LimitError(
        `Cannot invert ${count} ${what}, which would need ${need}: the limit is ${limit}, so ${mend}`,
      );
    }
  }
  if (resources.memoryBytes > platform().memory()) {
    const draws = settings.draws ? "draws, " : "";
    const [on, fewer] = gridCells
      ? [`${gridCells} cells with ${sectors} sectors`, "months or sectors, or average the observations over more hours"]
      : [`${cells} cells with ${lags} lags`, "observations, lags or cells"];
    throw new LimitError(
      `Cannot invert ${observations} observations on ${on} and ${months} months: that needs ` +
        `${need}, and ${describeMemory()}. Use fewer ${draws}${fewer}`,
    );
  }
  return resources;
}

export function sizeOf({ observations, jacobian, grid, period, mesh, regional }: Problem): ProblemSize {
  const { cells } = gridShape(grid);
  return {
    observations: observations.value.length,
    distinctRows: new Set<unknown>(jacobian.rows).size,
    cells: regional ? jacobian.rows[0].length : cells,
    ...(regional && { gridCells: cells, sectors: regional.sectors.length }),
    months: monthCount(period),
    lags: jacobian.lags,
    nodes: mesh?.lat.length,
  };
}
