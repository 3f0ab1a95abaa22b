// The exact covariance of weighted sums of the scalings. With the weights in the columns of G, it is GᵀCG in the prior,
// and that less (L⁻¹JCG)ᵀ(L⁻¹JCG) in the posterior. The weights may change from month to month, as a prior flux does.
import { Matrix } from "../../core/matrix.ts";
import { whiten } from "../covariance/factor.ts";
import { applyFluxPrior } from "../covariance/sum.ts";
import { split } from "../design.ts";
import { observe, type Unknowns } from "../operator/observe.ts";
import { batchSize } from "../operator/operator.ts";
import type { Spread } from "../posterior/spread.ts";
import { workspaceTask } from "../workspace.ts";

/** The weights that are not zero, by their place in cells x months. */
export interface Sum {
  places: Int32Array;
  weights: Float64Array;
}

export function sumAt({ places, weights }: Sum, values: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < places.length; k++) sum += weights[k] * values[places[k]];
  return sum;
}

/** Sums x sums. */
export const sumsTask = workspaceTask(
  "sums",
  (workspace, { sums, isPrior }: { sums: Sum[]; isPrior?: boolean }): Float64Array => {
    const { core, design, regression } = workspace;
    const m = sums.length;
    const covariance = new Float64Array(m * m);
    const timesPrior = (k: number): Unknowns => {
      const g = Matrix.zeros(core, design.cells, design.months);
      const values = g.values();
      for (const [at, place] of sums[k].places.entries()) values[place] += sums[k].weights[at];
      const flux = applyFluxPrior(workspace, { flux: g });
      const product = flux.land.values();
      for (let j = 0; j <= k; j++) covariance[j * m + k] = covariance[k * m + j] = sumAt(sums[j], product);
      return { flux, coefficients: new Float64Array(regression.terms.length), errors: new Float64Array(0) };
    };
    if (isPrior) {
      for (let k = 0; k < m; k++) core.scope(() => timesPrior(k));
      return covariance;
    }
    const cross = Matrix.empty(core, design.fitted.count, m);
    for (const { first, count } of split({ first: 0, count: m }, batchSize(design, "f64", 256)))
      core.scope(() => cross.columnRange(first, count).copy(observe(workspace, count, (k) => timesPrior(first + k))));
    whiten(workspace, cross);
    return Matrix.from(core, covariance, m).multiply(cross.t, cross, { alpha: -1, accumulate: true }).toArray();
  },
);

/** Adds to the sums' posterior covariance what the parameters' uncertainty gives. */
export function withSpread(covariance: Float64Array, sums: Sum[], { vectors }: Spread): Float64Array {
  const m = sums.length;
  for (const { sign, totals } of vectors) {
    const moves = sums.map((sum) => sumAt(sum, totals));
    for (let j = 0; j < m; j++) for (let k = 0; k < m; k++) covariance[j * m + k] += sign * moves[j] * moves[k];
  }
  return covariance;
}
