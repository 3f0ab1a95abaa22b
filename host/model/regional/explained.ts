// What the observations explain at each node and month. With z = L⁻ᵀu for probes u, the covariance that they take from the
// prior is Σ (CJᵀz)(CJᵀz)ᵀ, and the averaging kernel is Σ (CJᵀz)(Jᵀz)ᵀ.
import { Matrix } from "../../core/matrix.ts";
import { unwhiten } from "../covariance/factor.ts";
import { type ProbeSet, probesOf } from "../covariance/probes.ts";
import { applyFluxPrior } from "../covariance/sum.ts";
import { type Span, split } from "../design.ts";
import { vectorOf } from "../operator/observe.ts";
import { batchSize } from "../operator/operator.ts";
import { adjoint } from "../operator/products.ts";
import { reporter, type Solver } from "../solver.ts";
import { streamFor } from "../streams.ts";
import { workspaceTask } from "../workspace.ts";

const PROBES = 512;

/** For each two sectors p and q, at p x sectors + q, a covariance as nodes x months. */
export type Pairs = Float64Array[];

export interface Explained {
  pairs: Pairs;
  /** The averaging kernel's diagonal: cells x months. */
  resolution: Float64Array;
  /** With one for each fitted observation, all is exact. */
  probes: number;
}

export const explainedTask = workspaceTask(
  "explained",
  (workspace, { probes, batch, sectors }: { probes: ProbeSet; batch: Span; sectors: number }): Float64Array[] => {
    const { core, design, operator } = workspace;
    const nodes = design.cells / sectors;
    const fluxes = adjoint(workspace, operator, unwhiten(workspace, probesOf(workspace, probes, batch)));
    const pairs = Array.from({ length: sectors * sectors }, () => Matrix.zeros(core, nodes, design.months));
    const resolution = Matrix.zeros(core, design.cells, design.months);
    for (let k = 0; k < batch.count; k++) {
      core.scope(() => {
        const pulled = vectorOf(workspace, fluxes, k).clone("f64");
        const { land } = applyFluxPrior(workspace, { flux: pulled });
        const part = (sector: number): Matrix => land.rowRange(sector * nodes, nodes);
        for (const [at, sum] of pairs.entries()) sum.addProducts(part(Math.floor(at / sectors)), part(at % sectors));
        resolution.addProducts(land, pulled);
      });
    }
    return [resolution, ...pairs].map((sum) => sum.toArray());
  },
);

export async function explainedAt(solver: Solver, sectors: number): Promise<Explained> {
  const { design, pool, settings } = solver;
  const { probes: wanted = PROBES, variance, seed } = settings;
  const count = variance === "exact" || design.fitted.count <= 4 * wanted ? design.fitted.count : wanted;
  const probes: ProbeSet = { kind: "coloured", count, stream: streamFor("variance", seed) };
  const inputs = split({ first: 0, count }, batchSize(design, "f64", 128)).map((batch) => ({ probes, batch, sectors }));
  const report = reporter(solver, "Finding what the stations see");
  let sums: Float64Array[] = [];
  await pool.fold(explainedTask, inputs, (parts, item) => {
    sums = parts.map((part, at) => part.map((value, k) => value + (sums[at]?.[k] ?? 0)));
    report((item + 1) / inputs.length);
  });
  return { resolution: sums[0], pairs: sums.slice(1), probes: count };
}
