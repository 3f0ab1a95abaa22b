// Σ ½ (K_i z)ᵀ K⁻¹ (K_j z) over some vectors z. For z = K⁻¹r it is the average information, and for probes Fisher's.
import { Matrix } from "../../core/matrix.ts";
import { unwhiten, whiten } from "../covariance/factor.ts";
import type { Change } from "../covariance/kernel.ts";
import { type ProbeSet, probesOf } from "../covariance/probes.ts";
import { applySeen } from "../covariance/sum.ts";
import { split } from "../design.ts";
import { observe, pullBack, type Weights } from "../operator/observe.ts";
import { batchSize } from "../operator/operator.ts";
import { isReducing } from "../operator/reduced.ts";
import { type Workspace, workspaceTask } from "../workspace.ts";
import { formOf, noGradients, type Orders } from "./trace.ts";

function informationOf(workspace: Workspace, vectors: Weights[], changes: Change[]): number[][] {
  const { core, design, operator } = workspace;
  const [{ count }, k] = [design.fitted, changes.length];
  const products = Matrix.empty(core, count, vectors.length * k);
  const most = isReducing(operator) ? 96 : batchSize(design, operator.precision, 16);
  for (const batch of split({ first: 0, count: products.columns }, most)) {
    const at = (m: number) =>
      applySeen(workspace, vectors[Math.floor((batch.first + m) / k)], changes[(batch.first + m) % k]);
    core.scope(() => products.columnRange(batch.first, batch.count).copy(observe(workspace, batch.count, at)));
  }
  const stacked = whiten(workspace, products, operator).reshape(count * vectors.length, k);
  const information = Matrix.empty(core, k, k).multiply(stacked.t, stacked, { alpha: 0.5 });
  return changes.map((_, i) => [...information.rowRange(i, 1).values()]);
}

/** Also gives the gradient of αᵀKα by the kernels, for α = `weights`. */
export const informationTask = workspaceTask(
  "information",
  (workspace, { weights, changes, orders }: { weights: Float64Array; changes: Change[]; orders: Orders }) => {
    const x = pullBack(workspace, Matrix.from(workspace.core, weights, weights.length))(0);
    const gradients = noGradients(workspace, orders);
    formOf(workspace, x, gradients);
    return { gradients, information: informationOf(workspace, [x], changes) };
  },
);

export const fisherTask = workspaceTask(
  "fisher",
  (workspace, { probes, changes }: { probes: ProbeSet; changes: Change[] }) => {
    const batch = { first: 0, count: probes.count };
    const weightsAt = pullBack(workspace, unwhiten(workspace, probesOf(workspace, probes, batch), workspace.operator));
    const vectors = Array.from({ length: batch.count }, (_, k) => weightsAt(k));
    return informationOf(workspace, vectors, changes);
  },
);
