// The paper's estimator (Bekas, Kokiopoulou and Saad, 2007): the diagonal of the posterior covariance V is the mean of
// u ⊙ V u over Rademacher vectors u in flux space. Each probe is applied to the land fluxes, then to the ocean's.
import { Matrix } from "../../core/matrix.ts";
import { fillRandom } from "../../core/random.ts";
import { applyFluxPrior } from "../covariance/sum.ts";
import { type Span, SURFACES, split } from "../design.ts";
import { noFlux } from "../operator/observe.ts";
import { batchSize, type Operator } from "../operator/operator.ts";
import { reporter, type Solver } from "../solver.ts";
import { streamFor } from "../streams.ts";
import { workspaceTask } from "../workspace.ts";
import { condition } from "./condition.ts";
import { addMoments, blend, errorOfMean, type Moments, noMoments, sumMoments } from "./moments.ts";
import type { Variances } from "./variance.ts";

const PAPER_PROBES = 10_000;

export const bekasTask = workspaceTask(
  "bekas",
  (workspace, { batch, seed }: { batch: Span; seed: number }): Moments => {
    const { core, design } = workspace;
    const { cells, months } = design;
    const probeAt = (k: number) => {
      const signs = fillRandom(
        Matrix.empty(core, cells * months, 1),
        "rademacher",
        streamFor("bekas", seed, batch.first + (k >> 1)),
      );
      return { surface: SURFACES[k % 2], u: signs.reshape(cells, months) };
    };
    const productAt = condition(workspace, 2 * batch.count, (k) => {
      const { surface, u } = probeAt(k);
      const flux = applyFluxPrior(workspace, { flux: { ...noFlux(workspace), [surface]: u } });
      return { flux, coefficients: new Float64Array(workspace.regression.terms.length), errors: new Float64Array(0) };
    });
    return sumMoments(workspace, 2 * batch.count, (sums, k) => {
      const [{ surface, u }, { flux }] = [probeAt(k), productAt(k)];
      sums[surface].addProducts(u, flux[surface]);
      // Of the two ways to the covariance between surfaces, this one has the smaller noise: the ocean varies less.
      if (surface === "land") sums.cross.addProducts(u, flux.ocean);
    });
  },
);

export async function bekasVariances(solver: Solver, operator: Operator): Promise<Variances> {
  const { design, pool, settings } = solver;
  const half = Math.ceil((settings.probes ?? PAPER_PROBES) / 2);
  const size = Math.max(1, batchSize(design, operator.precision, 64) >> 1);
  const inputs = [0, half]
    .flatMap((first) => split({ first, count: half }, size))
    .map((batch) => ({ batch, seed: settings.seed }));
  const [first, second] = [noMoments(design), noMoments(design)];
  const report = reporter(solver, "Finding the posterior sd");
  await pool.fold(bekasTask, inputs, (part, item) => {
    addMoments(inputs[item].batch.first < half ? first : second, part, 1 / half);
    report((item + 1) / inputs.length);
  });
  return { moments: blend(first, second, 0.5), method: "bekas", probes: 2 * half, error: errorOfMean(first, second) };
}
