// The paper's estimator (Bekas, Kokiopoulou and Saad, 2007): the diagonal of the posterior covariance V is the mean of
// u ⊙ V u over Rademacher vectors u in flux space. Each probe is applied to the land fluxes, then to the ocean's.
import { Matrix } from "../../core/matrix.ts";
import { fillRandom } from "../../core/random.ts";
import { applyPrior, noFlux } from "../covariance/prior.ts";
import { type Span, SURFACES, split } from "../design.ts";
import { batchSize, type Operator } from "../operator/operator.ts";
import { reporter, type Solver } from "../solver.ts";
import { streamFor } from "../streams.ts";
import { workspaceTask } from "../workspace.ts";
import { explain } from "./condition.ts";
import { addMoments, type Moments, noMoments, sumMoments } from "./moments.ts";
import { blend, errorOfMean, type Variances } from "./variance.ts";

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
      const [surface, u] = [SURFACES[k % 2], signs.reshape(cells, months)];
      return { surface, u, product: applyPrior(workspace, { ...noFlux(workspace), [surface]: u }) };
    };
    const { explainedAt } = explain(workspace, { count: 2 * batch.count, fluxAt: (k) => probeAt(k).product });
    return sumMoments(workspace, 2 * batch.count, (sums, k) => {
      const { surface, u, product } = probeAt(k);
      const explained = explainedAt(k);
      sums[surface].addProducts(u, product[surface].add(explained[surface], -1));
      // Of the two ways to the covariance between surfaces, this one has the smaller noise: the ocean varies less.
      if (surface === "land") sums.cross.addProducts(u, product.ocean.add(explained.ocean, -1));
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
