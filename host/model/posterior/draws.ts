// Posterior draws by conditioning prior draws: x - Σ Jᵀ K⁻¹ (J x + X β + ε) has the posterior's covariance.
import { Matrix } from "../../core/matrix.ts";
import { randomValues } from "../../core/random.ts";
import { drawErrors } from "../covariance/kernels.ts";
import { drawPrior } from "../covariance/prior.ts";
import { type BySurface, bySurface, type Span, split, toFlux } from "../design.ts";
import { batchSize, type Operator } from "../operator/operator.ts";
import { responsesOf } from "../regression.ts";
import type { Posterior } from "../result.ts";
import { reporter, type Solver } from "../solver.ts";
import { streamFor } from "../streams.ts";
import { workspaceTask } from "../workspace.ts";
import { withCovariates } from "./coefficients.ts";
import { explain } from "./condition.ts";

/** Each draw's departure from the posterior mean, in cell totals. */
export const drawsTask = workspaceTask("draws", (workspace, { batch, seed }: { batch: Span; seed: number }) => {
  const { core, design, kernels, regression } = workspace;
  const n = design.fitted.count;
  const responses = responsesOf(workspace, design.fitted);
  const coefficients = Matrix.empty(core, batch.count, responses.columns);
  const errors = Matrix.empty(core, batch.count, n);
  for (let k = 0; k < batch.count; k++) {
    const noise = randomValues(core, "normal", streamFor("draws", seed, 2 * (batch.first + k)), n + responses.columns);
    errors.values().set(drawErrors(design, kernels.error, noise.subarray(0, n)), k * n);
    coefficients.values().set(noise.subarray(n), k * responses.columns);
  }
  const extra = errors.t.clone().multiply(responses, coefficients.t, { accumulate: true });
  const fluxAt = (k: number) => drawPrior(workspace, streamFor("draws", seed, 2 * (batch.first + k) + 1));
  const { z, explainedAt } = explain(workspace, { count: batch.count, fluxAt, extra });
  coefficients.multiply(z.t, responses, { alpha: -1, accumulate: true });
  return Array.from({ length: batch.count }, (_, k) =>
    core.scope(() => {
      const [drawn, explained] = [fluxAt(k), explainedAt(k)];
      const fields = bySurface((surface) => drawn[surface].add(explained[surface], -1).t.toArray());
      return withCovariates(design, regression, fields, coefficients.rowRange(k, 1).toArray());
    }),
  );
});

export async function posteriorDraws(
  solver: Solver,
  operator: Operator,
  mean: BySurface<Float64Array>,
): Promise<Posterior["draws"]> {
  const { design, pool, settings } = solver;
  const { draws: count = 0, seed } = settings;
  const draws: Posterior["draws"] = [];
  if (count === 0) return draws;
  const report = reporter(solver, "Drawing from the posterior");
  const inputs = split({ first: 0, count }, batchSize(design, operator.precision, 8)).map((batch) => ({ batch, seed }));
  await pool.fold(drawsTask, inputs, (departures) => {
    for (const departure of departures) {
      draws.push(bySurface((surface) => Float32Array.from(toFlux(design, departure[surface], mean[surface]))));
    }
    report(draws.length / count);
  });
  return draws;
}
