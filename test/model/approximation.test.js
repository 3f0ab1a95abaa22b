// The default solver against `exact`, on problems large enough to be compressed and probed.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fit, invert } from "../../host/model/invert.ts";
import { assertClose } from "../support/close.js";
import { parametersFor, simulatedProblem, TRUE_PARAMETERS } from "../support/problems.js";

const shape = { columns: 20, rows: 12, months: 36, lags: 12, sites: 24, level: 2 };
const fixed = { initialConcentration: 355, parameters: TRUE_PARAMETERS };
const exactly = { exact: true, variance: "exact" };

function rmsRatio(got, wanted) {
  return Math.sqrt(wanted.reduce((sum, sd, i) => sum + (got[i] / sd - 1) ** 2, 0) / wanted.length);
}

function assertAgrees(fast, exact) {
  assertClose(fast.fit.logLikelihood, exact.fit.logLikelihood, 0.1, "log-likelihood");
  const { posterior, posteriorSd } = exact.flux.total;
  const misses = fast.flux.total.posterior.map((value, i) => (value - posterior[i]) / posteriorSd[i]);
  assertClose(
    misses,
    misses.map(() => 0),
    0.02,
    "flux",
  );
  assertClose(rmsRatio(fast.flux.total.posteriorSd, posteriorSd), 0, 0.03, "sd");
  for (const [k, total] of exact.totals.entries()) {
    const got = fast.totals[k];
    assertClose(
      [got.posterior, got.posteriorSd],
      [total.posterior, total.posteriorSd],
      0.02 * total.posteriorSd,
      `${total.region} ${total.period}`,
    );
  }
  assertClose(fast.predictions.posterior, exact.predictions.posterior, 0.01, "prediction");
  assertClose(fast.predictions.posteriorSd, exact.predictions.posteriorSd, 0.01, "prediction's sd");
}

test("a compressed, probed fit agrees with the exact one, and gives the same bits on 1 and 3 threads", async () => {
  const problem = await simulatedProblem(shape);
  const settings = { initialConcentration: 355, model: "B1", probes: 256, draws: 2 };
  const fast = await invert(problem, settings, { threads: 1 });
  const { approximation } = fast.fit;
  assert.ok(
    approximation.precision === "f32" && approximation.fullLags > 0 && approximation.ranks.length > 0,
    JSON.stringify(approximation),
  );
  assert.ok(approximation.covarianceError > 0);
  assert.is(fast.diagnostics.variance.method, "probe");
  const exact = await invert(problem, { ...settings, ...exactly });
  assertAgrees(fast, exact);
  const measured = rmsRatio(fast.flux.total.posteriorSd, exact.flux.total.posteriorSd);
  assertClose(Math.log2(fast.diagnostics.variance.error / measured), 0, 1, "the reported error of the sd");
  assert.equal(await invert(problem, settings, { threads: 3 }), fast);
});

test("a Jacobian that does not compress is kept in full, and still agrees", async () => {
  const problem = await simulatedProblem({ ...shape, roughness: 1 });
  const fast = await invert(problem, fixed);
  assert.is(fast.fit.approximation.fullLags, shape.lags);
  assertAgrees(fast, await invert(problem, { ...fixed, ...exactly }));
});

test("a spike in one old lag, which the basis misses, is caught by the check", async () => {
  const problem = await simulatedProblem(shape);
  const row = problem.jacobian.rows[problem.observations.month.indexOf(problem.period.end)];
  row[10 * shape.columns * shape.rows + problem.surface.land.indexOf(1)] += 5;
  const [fast, exact] = [await fit(problem, fixed), await fit(problem, { ...fixed, ...exactly })];
  assert.ok(fast.evaluations > 1);
  assertClose(fast.logLikelihood, exact.logLikelihood, 0.1);
});

test("errors too small for f32 move the solver to f64", async () => {
  const parameters = { ...TRUE_PARAMETERS, sigmaEpsilon: 0.001 };
  const problem = await simulatedProblem({ ...shape, sites: 40, level: 1 }, parameters);
  const [fast, exact] = [
    await fit(problem, { ...fixed, parameters }),
    await fit(problem, { ...fixed, parameters, ...exactly }),
  ];
  assert.is(fast.approximation.precision, "f64");
  assertClose(fast.logLikelihood, exact.logLikelihood, 0.1);
});

test("the paper's estimator converges on the exact sd as the root of its probes", async () => {
  const problem = await simulatedProblem({ columns: 5, rows: 3, months: 13, sites: 4 });
  const settings = { initialConcentration: 355, model: "B0", parameters: parametersFor("B0") };
  const { flux } = await invert(problem, { ...settings, ...exactly });
  const errorWith = async (probes) => {
    const estimate = await invert(problem, { ...settings, variance: "bekas", probes });
    assert.is(estimate.diagnostics.variance.method, "bekas");
    return rmsRatio(estimate.flux.total.posteriorSd, flux.total.posteriorSd);
  };
  const [few, many] = [await errorWith(250), await errorWith(4000)];
  assertClose(many, 0, 0.02);
  assertClose(few / many, 4, 1.5);
});

test.run();
