// Better curvatures than the average information A, which is right only near the top of a model that is right. Far from
// the top, Fisher's information F gives surer steps. Near it, the likelihood's own curvature does:
//   2 A - F + ½ (tr K⁻¹K_ij - αᵀK_ijα).
import { sum } from "d3-array";
import { dot } from "../../core/math.ts";
import type { Gradient, Kernel } from "../covariance/kernel.ts";

/** Each is what to add to the average information. */
export type Curvatures = Record<"fisher" | "observed", number[][]>;

interface Measured {
  point: number[];
  /** The coordinates whose curvatures are wanted, and F on them. */
  on: number[];
  fisher: number[][];
  /** The gradients of the probes' forms, and that of α's with A. */
  traces: Gradient[][];
  own: { gradients: Gradient[]; information: number[][] };
}

const STEP = 1e-3;

/** What a sum of forms with these gradients at `from` gains at `to`: exactly in time, and to second order in κ. */
function riseOf(gradients: Gradient[], from: Kernel[], to: Kernel[]): number {
  return sum(gradients, ({ spatial, temporal, byKappa }, k) => {
    const inTime = dot(
      temporal,
      to[k].temporal.map((value, lag) => value - from[k].temporal[lag]),
    );
    const moves = to[k].spatial.map((value, i) => value - from[k].spatial[i]);
    if (!byKappa) return inTime + dot(spatial, moves);
    const [slope, bend] = byKappa.map((own) => dot(own, to[k].temporal));
    return inTime + moves[0] * (slope + (bend * moves[0]) / 2);
  });
}

export function curvaturesOf(kernelsAt: (point: number[]) => Kernel[], measured: Measured): Curvatures {
  const { point, on, fisher, traces, own } = measured;
  const from = kernelsAt(point);
  const bendAlong = (...axes: number[]): number =>
    sum([STEP, -STEP], (step) => {
      const to = kernelsAt(point.map((value, k) => (axes.includes(k) ? value + step : value)));
      return sum(traces, (gradients) => riseOf(gradients, from, to)) - riseOf(own.gradients, from, to);
    }) /
    (2 * STEP * STEP);
  const diagonal = on.map((k) => bendAlong(k));
  const [toFisher, toObserved] = [0, 1].map(() => point.map(() => point.map(() => 0)));
  for (const [i, k] of on.entries()) {
    for (const [j, l] of on.slice(0, i + 1).entries()) {
      const bend = i === j ? diagonal[i] : (bendAlong(k, l) - diagonal[i] - diagonal[j]) / 2;
      toFisher[k][l] = toFisher[l][k] = fisher[i][j] - own.information[k][l];
      toObserved[k][l] = toObserved[l][k] = bend - toFisher[k][l];
    }
  }
  return { fisher: toFisher, observed: toObserved };
}
