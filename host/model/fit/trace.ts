// tr(K⁻¹K') ≈ Σ zᵀK'z over probes z = L⁻ᵀu. The forms' gradient by the kernels gives it for any change of them.
import { unwhiten } from "../covariance/factor.ts";
import { type Gradient, zeroKernel } from "../covariance/kernel.ts";
import { type ProbeSet, probesOf } from "../covariance/probes.ts";
import type { Span } from "../design.ts";
import { pullBack, type Weights } from "../operator/observe.ts";
import { wholeOperator } from "../operator/operator.ts";
import { type Workspace, workspaceTask } from "../workspace.ts";

export interface Forms {
  /** For each probe, zᵀKz less uᵀu: zero, but for whatever L does not share with this K. */
  discrepancies: number[];
  /** Of the sum of zᵀKz, by each kernel. */
  gradients: Gradient[];
}

/** For each kernel, the derivatives by its spatial part that are wanted: none, the first, or for a field's κ two. */
export type Orders = (0 | 1 | 2)[];

export function noGradients({ kernels }: Workspace, orders: Orders): Gradient[] {
  return orders.map((order, k) => ({
    ...zeroKernel(kernels[k]),
    ...(order === 0 && { spatial: new Float64Array(0) }),
    ...(order === 2 && { byKappa: [0, 1].map(() => new Float64Array(kernels[k].temporal.length)) }),
  }));
}

/** xᵀ C x. Its gradient is added to `gradients`. */
export const formOf = ({ core, covariances }: Workspace, x: Weights, gradients: Gradient[]): number =>
  covariances.reduce((sum, covariance, k) => sum + core.scope(() => covariance.form(x, gradients[k])), 0);

export interface FormRequest {
  probes: ProbeSet;
  batch: Span;
  /** Without them there are no gradients, and K has the whole Jacobian. */
  orders?: Orders;
}

export const formsTask = workspaceTask("forms", (workspace, { probes, batch, orders }: FormRequest): Forms => {
  const { core, design, operator } = workspace;
  const z = probesOf(workspace, probes, batch);
  const expected = Array.from({ length: batch.count }, (_, k) => z.columnRange(k, 1).squaredNorm());
  const through = orders ? operator : wholeOperator(design, operator.precision);
  const weightsAt = pullBack(workspace, unwhiten(workspace, z, operator), through);
  const gradients = noGradients(workspace, orders ?? []);
  const discrepancies = expected.map((size, k) => core.scope(() => formOf(workspace, weightsAt(k), gradients) - size));
  return { discrepancies, gradients };
});
