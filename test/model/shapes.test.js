// Problems at the edges of size and shape.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fit, invert } from "../../host/model/invert.ts";
import { MODEL_NAMES } from "../../host/model/settings.ts";
import { assertClose } from "../support/close.js";
import { denseInversion } from "../support/dense-inversion.js";
import { emptyProblem, parametersFor, simulatedProblem } from "../support/problems.js";

const between = (min, max) => fc.integer({ min, max });
const shapes = fc.record({
  columns: between(2, 5),
  rows: between(1, 3),
  months: between(1, 14),
  lags: between(1, 16),
  sites: between(3, 5),
  seed: between(1, 1000),
});

function assertFinite({ fit, flux, totals, predictions }) {
  const numbers = [
    fit.logLikelihood,
    ...flux.total.posterior,
    ...flux.total.posteriorSd,
    ...predictions.leftOutSd,
    ...totals.map((total) => total.posteriorSd),
  ];
  assert.ok(numbers.every(Number.isFinite));
}

test("any small shape, with more lags than months too, gives the dense likelihood and mean", async () => {
  const property = fc.asyncProperty(shapes, fc.constantFrom(...MODEL_NAMES), async (shape, model) => {
    fc.pre(emptyProblem(shape).observations.holdout.includes(0));
    const problem = await simulatedProblem(shape);
    const settings = { model, parameters: parametersFor(model), initialConcentration: 355 };
    const [dense, { fit, flux }] = [denseInversion(problem, settings, 355), await invert(problem, settings)];
    assertClose(fit.logLikelihood, dense.logLikelihood, 1e-8);
    const change = flux.land.posterior.map((value, k) => value - flux.land.prior[k]);
    assertClose(
      change,
      change.map((_, k) => dense.of([[k, 1]]).mean),
      1e-9,
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("long records with many lags, whose distant rows go by the autoregression, give the dense likelihood", async () => {
  const problem = await simulatedProblem({ columns: 2, rows: 1, months: 100, lags: 34, sites: 6 });
  for (const model of ["S0", "B1", "B12"]) {
    const settings = { model, parameters: parametersFor(model), initialConcentration: 355 };
    assertClose(
      (await fit(problem, settings)).logLikelihood,
      denseInversion(problem, settings, 355).logLikelihood,
      1e-7,
      model,
    );
  }
});

test("a fit with more parameters than the data can tell apart still ends with finite results", async () => {
  for (const months of [1, 3, 13])
    assertFinite(await invert(await simulatedProblem({ months, sites: 3, seed: months })));
});

test("a field with no surface to cover leaves the other's fit as it is", async () => {
  const problem = await simulatedProblem();
  const sea = { ...problem, surface: { grid: problem.grid, land: problem.surface.land.map(() => 0) } };
  const [both, single] = [await invert(sea, { model: "B1" }), await invert(sea, { model: "S1" })];
  assertFinite(both);
  assertClose(both.fit.logLikelihood, single.fit.logLikelihood, 0.01);
});

test("the order of the observations changes no bit of the result", async () => {
  const problem = await simulatedProblem();
  const { sites, ...columns } = problem.observations;
  const reversed = Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values.toReversed()]));
  const observations = { ...reversed, sites: sites.toReversed(), site: reversed.site.map((i) => sites.length - 1 - i) };
  const other = {
    ...problem,
    observations,
    jacobian: { ...problem.jacobian, rows: problem.jacobian.rows.toReversed() },
  };
  const [first, second] = [await invert(problem, { model: "B0" }), await invert(other, { model: "B0" })];
  assert.equal(
    [second.fit.parameters, second.flux, second.totals, second.diagnostics],
    [first.fit.parameters, first.flux, first.totals, first.diagnostics],
  );
});

test.run();
