import { Matrix } from "../../core/matrix.ts";
import { unwhiten, whiten } from "../covariance/factor.ts";
import { applyPrior, vectorOf } from "../covariance/prior.ts";
import type { BySurface } from "../design.ts";
import { adjoint, forward } from "../operator/products.ts";
import type { Workspace } from "../workspace.ts";

/**
 * For each of `count` fluxes x, the part Σ Jᵀ z of the fields that observing J x + `extra` would explain, with
 * z = K⁻¹(J x + extra). Fluxes are cells x months.
 */
export function explain(
  workspace: Workspace,
  { count, fluxAt, extra }: { count: number; fluxAt: (index: number) => BySurface<Matrix>; extra?: Matrix },
): { z: Matrix; explainedAt: (index: number) => BySurface<Matrix> } {
  const { core, design, operator } = workspace;
  const z = extra ?? Matrix.zeros(core, design.fitted.count, count);
  core.scope(() => {
    const fluxes = Matrix.empty(core, count, design.months * design.cells, operator.precision);
    for (let k = 0; k < count; k++) {
      core.scope(() => {
        const { land, ocean } = fluxAt(k);
        vectorOf(workspace, fluxes, k).copy(land.add(ocean));
      });
    }
    z.add(forward(workspace, operator, design.fitted, fluxes));
  });
  const back = adjoint(workspace, operator, unwhiten(workspace, whiten(workspace, z)));
  return { z, explainedAt: (k) => applyPrior(workspace, vectorOf(workspace, back, k).clone("f64")) };
}
