// The default solver against `exact`, on problems large enough to be compressed and probed.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { fit, invert } from "../../host/model/invert.ts";
import { simulate } from "../../host/model/simulate.ts";
import { assertClose } from "../support/close.js";
import { emptyProblem, parametersFor, simulatedProblem, TRUE_PARAMETERS } from "../support/problems.js";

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
  const unprobed = await invert(problem, { ...settings, ...exactly, parameters: fast.fit.parameters });
  const measured = rmsRatio(fast.flux.total.posteriorSd, unprobed.flux.total.posteriorSd);
  assertClose(Math.log2(fast.diagnostics.variance.error / measured), 0, 1, "the reported error of the sd");
  assert.equal(await invert(problem, settings, { threads: 3 }), fast);
});

/** Observations of one site and calendar month share a row, so that a few patterns carry every lag. */
async function repeating(parameters, model = "B12") {
  const empty = emptyProblem({ ...shape, columns: 36, rows: 24, months: 120, lags: 6, sites: 8 });
  const { site, month } = empty.observations;
  const rows = empty.jacobian.rows.map(
    (_, i, all) => all[site.findIndex((own, j) => own === site[i] && (month[j] - month[i]) % 12 === 0)],
  );
  const simulation = { model, parameters, initialConcentration: 355 };
  return (await simulate({ ...empty, jacobian: { ...empty.jacobian, rows } }, simulation, { threads: 1 })).problem;
}

test("with every lag in the basis, a fit and the parameters' uncertainty agree with the exact ones", async () => {
  const problem = await repeating(TRUE_PARAMETERS);
  const { sigmaEpsilon, land, ocean } = TRUE_PARAMETERS;
  const parameters = { sigmaEpsilon, ocean, land: { a: land.a } };
  const settings = { initialConcentration: 355, parameters, parameterUncertainty: true };
  const fast = await invert(problem, settings);
  assert.is(fast.fit.approximation.fullLags, 0);
  assertAgrees(fast, await invert(problem, { ...settings, ...exactly, fitted: fast.fit.parameters }));
  const best = await fit(problem, { ...settings, exact: true, start: fast.fit.parameters });
  assertClose(best.logLikelihood, fast.fit.logLikelihood, 0.1, "the maximum");
});

test("where the data leave a sliver of a wide and lasting field's variance, its sd is still probed, and right", async () => {
  const parameters = { sigmaEpsilon: 0.8, field: { tau: 60, kappa: 1, a: 0.9999 } };
  const problem = await repeating(parameters, "S1");
  const settings = { initialConcentration: 355, model: "S1", parameters };
  const { posteriorSd } = (await invert(problem, { ...settings, ...exactly })).flux.total;
  for (const exact of [false, true]) {
    const steps = new Set();
    const { flux, diagnostics } = await invert(
      problem,
      { ...settings, exact },
      { onProgress: ({ step }) => steps.add(step) },
    );
    assert.ok(steps.has("Finding what the data tell most about"));
    assert.is(diagnostics.variance.method, "probe");
    assertClose(rmsRatio(flux.total.posteriorSd, posteriorSd), 0, 0.02, "sd");
  }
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
