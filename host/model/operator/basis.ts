// Finds one orthonormal spatial basis for the old lags, by a blocked randomised range finder (Halko, Martinsson and
// Tropp, 2011). It grows from the oldest lags to the youngest, so older lags need only its leading vectors. A vector
// is kept for a lag if it carries more than `threshold` of an observation's error variance.

import { log } from "../../core/math.ts";
import { Matrix } from "../../core/matrix.ts";
import { deflate, orthonormalise } from "../../core/orthonormal.ts";
import { fillRandom } from "../../core/random.ts";
import type { Design } from "../design.ts";
import { streamFor } from "../streams.ts";
import { type Workspace, workspaceTask } from "../workspace.ts";

export interface BasisRequest {
  /** For each cell, the sd of the flux that a unit of sensitivity meets. */
  weights: Float64Array;
  /** For each observation. */
  errorSd: Float64Array;
  threshold: number;
}

export interface Basis {
  fullLags: number;
  ranks: number[];
  /** Orthonormal in the weighted cells: ranks[0] x cells. */
  vectors: Float32Array;
}

const BLOCK = 16;
const RANK_STEP = 4;
const MOST_VECTORS = 768;
const TRAINING = 1024;
const VALIDATION = 256;
const SINGLE = { precision: "f32" } as const;

/** The operations in one evaluation and its gradient, roughly, for each observation. */
function cost({ cells, months, fitted }: Design, fullLags: number, ranks: number[]): number {
  const n = fitted.count;
  const rank = ranks[0] ?? 0;
  const kept = ranks.reduce((sum, value) => sum + value, 0);
  const mixing = 8 * months * (fullLags + ranks.length);
  const perVector = fullLags * (2 * n + 4 * cells) + mixing + 4 * kept + (300 * months * cells) / n;
  return fullLags * cells * (n + 6 * months + 1500) + kept * n + rank * perVector;
}

/** Observations with distinct rows, taking each site in turn so that a short record is not missed. */
function candidates({ rows, site, all }: Design): number[] {
  const seen = new Set<unknown>();
  const turns = new Map<number, number>();
  const found: { index: number; turn: number }[] = [];
  let stride = Math.round(0.618 * all.count);
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  while (divisor(stride, all.count) !== 1) stride++;
  for (let k = 0, index = 0; k < all.count; k++, index = (index + stride) % all.count) {
    if (seen.has(rows[index])) continue;
    seen.add(rows[index]);
    const turn = turns.get(site[index]) ?? 0;
    turns.set(site[index], turn + 1);
    found.push({ index, turn });
  }
  return found.sort((a, b) => a.turn - b.turn).map(({ index }) => index);
}

/** Weighted rows of D from a group of lags. */
function sample(
  { core, design }: Workspace,
  { weights, errorSd }: BasisRequest,
  observations: number[],
  lags: number[],
): Matrix {
  const { cells, rows, wellMixed } = design;
  const count = Math.min(observations.length * lags.length, TRAINING + VALIDATION);
  const samples = Matrix.empty(core, count, cells, "f32");
  const values = samples.values();
  for (let k = 0; k < count; k++) {
    const place = k % observations.length;
    const row = rows[observations[place]];
    const offset = lags[(place + Math.floor(k / observations.length)) % lags.length] * cells;
    const scale = 1 / errorSd[observations[place]];
    for (let c = 0; c < cells; c++) values[k * cells + c] = (row[offset + c] - wellMixed) * weights[c] * scale;
  }
  return samples;
}

/** Fills `block` with the directions that carry most of `residuals`, with one power iteration. */
function leadingDirections(residuals: Matrix, block: Matrix, earlier: Matrix): void {
  const { core } = residuals;
  const mixture = Matrix.empty(core, block.rows, residuals.rows, "f32");
  fillRandom(mixture.t, "rademacher", streamFor("basis", 1, earlier.rows));
  const directions = Matrix.empty(core, block.rows, block.columns).multiply(mixture, residuals, SINGLE);
  orthonormalise(directions, earlier.rowRange(0, 0), 1);
  directions.multiply(mixture.multiply(directions, residuals.t), residuals, SINGLE);
  // The residuals are orthogonal to the earlier vectors but for rounding, so one pass against those is enough.
  orthonormalise(directions, earlier.rowRange(0, 0), 1);
  orthonormalise(directions, earlier, 1);
  block.copy(directions);
}

/** Energies fall ever more slowly, so a line through the last few blocks' meets the threshold before they do. */
function isHopeless(blocks: { middle: number; excess: number }[], most: number): boolean {
  const [earlier, last] = [blocks.at(-4), blocks.at(-1)];
  if (!earlier || !last || !(earlier.excess > last.excess)) return false;
  return last.middle + (last.excess * (last.middle - earlier.middle)) / (earlier.excess - last.excess) > 1.1 * most;
}

/** Grows the basis until it serves `samples`. Returns the vectors held and those needed, or nothing past `most`. */
function serve(samples: Matrix, basis: Matrix, held: number, threshold: number, most: number) {
  // Vectors are judged on samples that they were not fitted to, unless the samples are all that there is.
  const isWhole = samples.rows < TRAINING + VALIDATION;
  const training = isWhole ? samples : samples.rowRange(VALIDATION, TRAINING);
  const judges = isWhole ? samples.rows : VALIDATION;
  let needed = 0;
  /** For each block of new vectors, its middle and the logarithm of its mean energy over the threshold. */
  const blocks: { middle: number; excess: number }[] = [];
  const judge = (first: number, count: number): boolean => {
    const coefficients = deflate(samples, basis.rowRange(first, count)).rowRange(0, judges);
    const before = needed;
    for (let k = 0; k < count; k += RANK_STEP) {
      const energy = coefficients.columnRange(k, RANK_STEP).squaredNorm() / (RANK_STEP * judges);
      if (energy > threshold) needed = first + k + RANK_STEP;
    }
    const excess = log(coefficients.squaredNorm() / (count * judges * threshold));
    if (first >= held) blocks.push({ middle: first + count / 2, excess });
    return needed > before;
  };
  let size = held;
  samples.core.scope(() => judge(0, held));
  while (training.squaredNorm() > threshold * training.rows) {
    const count = size >= 8 * BLOCK && size + 2 * BLOCK <= most ? 2 * BLOCK : BLOCK;
    if (size + count > most || isHopeless(blocks, most)) return undefined;
    const helps = samples.core.scope(() => {
      leadingDirections(training, basis.rowRange(size, count), basis.rowRange(0, size));
      return judge(size, count);
    });
    if (!helps) break;
    size += count;
  }
  return { held: size, needed };
}

export const basisTask = workspaceTask("basis", (workspace, request: BasisRequest): Basis => {
  const { core, design } = workspace;
  const observations = candidates(design);
  const basis = Matrix.empty(core, Math.min(MOST_VECTORS, design.cells >> 1), design.cells, "f32");
  let fullLags = Math.min(design.lags, design.months);
  let ranks: number[] = [];
  let best = { fullLags, ranks, cost: cost(design, fullLags, ranks) };
  let held = 0;
  while (fullLags > 0) {
    // Past this many vectors, no choice for the younger lags could beat the best so far.
    let most = basis.rows;
    while (most > held && cost(design, 0, [...new Array(fullLags).fill(most), ...ranks]) > best.cost) most -= BLOCK;
    const lags = Array.from({ length: Math.ceil(fullLags / 4) }, (_, k) => fullLags - 1 - k);
    const served = core.scope(() =>
      serve(sample(workspace, request, observations, lags), basis, held, request.threshold, most),
    );
    if (!served) break;
    held = served.held;
    const rank = Math.max(served.needed, ranks[0] ?? 0);
    if (rank > 0) ranks = [...lags.map(() => rank), ...ranks];
    fullLags -= lags.length;
    if (cost(design, fullLags, ranks) < best.cost) best = { fullLags, ranks, cost: cost(design, fullLags, ranks) };
  }
  const vectors = basis.rowRange(0, best.ranks[0] ?? 0).values();
  return { fullLags: best.fullLags, ranks: best.ranks, vectors: Float32Array.from(vectors) };
});
