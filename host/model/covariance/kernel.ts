// Every covariance here is a part in space times a stationary part in time. A kernel holds the numbers of both.
import type { Core } from "../../core/core.ts";
import { dot } from "../../core/math.ts";
import { Matrix } from "../../core/matrix.ts";

/** All that a covariance takes from the parameters. A change of it, and a gradient by it, have the same shape. */
export interface Kernel {
  /** A field's κ; or each observation's error sd, and after them, for hourly errors, their decay in an hour. */
  spatial: Float64Array;
  /** The covariance by months, or steps, apart. For errors, one entry alone means that no two months covary. */
  temporal: Float64Array;
  /** The a and b of the autoregression that `temporal` follows, if it follows one. */
  recursion?: [number, number];
}

/** A gradient by a kernel. Its `spatial` is empty where that part is held. */
export interface Gradient extends Kernel {
  /** Where they are wanted: the first and second derivatives of `temporal` by a field's κ. */
  byKappa?: Float64Array[];
}

/** A derivative of each kernel of a model, with nothing for those that stay as they are. */
export type Change = (Kernel | undefined)[];

/** The core mixes this many months at a time, and so reads that far past the last one. */
export const MIXED_MONTHS = 4;
/** Months in a year, and the lag that b multiplies. */
export const SEASON = 12;

/** The entries that `temporal` needs in a period of so many months. */
export const kernelLength = (months: number): number => months + Math.max(MIXED_MONTHS, SEASON);

export function zeroKernel({ spatial, temporal }: Kernel): Kernel {
  return { spatial: new Float64Array(spatial.length), temporal: new Float64Array(temporal.length) };
}

/** The rate at which something with these gradients moves along a change. */
export function along(gradients: Kernel[], change: Change): number {
  return gradients.reduce((sum, { spatial, temporal }, k) => {
    const own = change[k];
    return own ? sum + dot(spatial, own.spatial) + dot(temporal, own.temporal) : sum;
  }, 0);
}

/** The symmetric months x months matrix with `temporal` along its diagonals. */
export function toeplitz(core: Core, temporal: Float64Array, months: number): Matrix {
  const mirrored = new Float64Array(2 * months - 1).map((_, k) => temporal[Math.abs(k - months + 1)]);
  const matrix = Matrix.empty(core, months, months);
  const values = matrix.values();
  for (let t = 0; t < months; t++) values.set(mirrored.subarray(months - 1 - t, 2 * months - 1 - t), t * months);
  return matrix;
}

/** The sums of a symmetric vᵀw along its diagonals, both sides together: the gradient of tr(v T wᵀ) by the entries of `temporal`. */
export function diagonalSums(v: Matrix, w: Matrix = v): Float64Array {
  const months = v.columns;
  const products = Matrix.empty(v.core, months, months).multiply(v.t, w, { lower: true }).values();
  const sums = new Float64Array(months);
  for (let t = 0; t < months; t++)
    for (let s = 0; s <= t; s++) sums[t - s] += (s === t ? 1 : 2) * products[t * months + s];
  return sums;
}

/** Turns the covariance of some months under `kernel` into its lower triangular root. */
export function rootOf(covariance: Matrix, kernel: Kernel): Matrix {
  const { rows } = covariance;
  // Only an autoregression is sure to have full rank.
  if (!kernel.recursion) for (let t = 0; t < rows; t++) covariance.values()[t * (rows + 1)] *= 1 + 1e-10;
  covariance.cholesky();
  for (let t = 0; t < rows; t++) covariance.block(t, t + 1, 1, rows - t - 1).clear();
  return covariance;
}
