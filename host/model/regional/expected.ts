// From the mode to the mean. A log-normal factor's prior has the mean 1, and its posterior is skewed, so exp(mode) is too
// high where the stations see a little. The Gaussian that fits the posterior best has E f = exp(s), where s is the mode
// under the prior mean -(v₀ - v)/2 - C a. Here v₀ - v is the variance explained, and a the averaging kernel's diagonal.
import { Matrix } from "../../core/matrix.ts";
import { applyFluxPrior } from "../covariance/sum.ts";
import type { Fitted } from "../fit/fit.ts";
import { stepTo } from "../fit/laplace.ts";
import { type Solution, solveMean } from "../fit/solution.ts";
import type { Mean } from "../mean.ts";
import { respond } from "../operator/whole.ts";
import type { Solver } from "../solver.ts";
import { workspaceTask } from "../workspace.ts";
import { type Explained, explainedAt } from "./explained.ts";
import { keepsSign, type Scaling } from "./scaling.ts";

export interface Scalings {
  /** Where the model is linearised, and the scalings whose factors are the posterior's mean. */
  mode: Float64Array;
  expected: Float64Array;
  explained: Explained;
}

/** C a, as months x cells. */
export const skewTask = workspaceTask(
  "skew",
  (workspace, resolution: Float64Array): Float64Array =>
    applyFluxPrior(workspace, {
      flux: Matrix.from(workspace.core, resolution, workspace.design.cells),
    }).land.t.toArray(),
);

export async function expectedScalings(
  solver: Solver,
  scaling: Scaling,
  mean: Mean,
  { linear, solution }: Fitted,
): Promise<{ scalings: Scalings; solution: Solution }> {
  const { cells, months } = solver.design;
  const [sectors, nodes] = [scaling.sectors.length, scaling.nodes.length];
  const explained = await explainedAt(solver, sectors);
  if (!linear)
    return { scalings: { mode: solution.anomaly.land, expected: solution.anomaly.land, explained }, solution };
  const shift = (await solver.pool.lanes[0].run(skewTask, explained.resolution)).map((skew, index) => {
    const [cell, month] = [index % cells, Math.floor(index / cells)];
    const variance = explained.pairs[Math.floor(cell / nodes) * (sectors + 1)][(cell % nodes) * months + month];
    return keepsSign(scaling, index) ? -variance / 2 - skew : 0;
  });
  const [response] = await respond(solver, 1, () => shift);
  const shifted = await solveMean(
    solver,
    mean,
    false,
    linear.offset.map((value, i) => value + response[i]),
  );
  const mode = Float64Array.from(linear.mode.values);
  const steps = stepTo(
    scaling,
    mode,
    shifted.anomaly.land.map((value, k) => value + shift[k]),
  );
  return { scalings: { mode, expected: steps.map((step, k) => mode[k] + step), explained }, solution: shifted };
}
