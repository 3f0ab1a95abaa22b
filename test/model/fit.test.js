import { test } from "uvu";
import * as assert from "uvu/assert";
import { fingerprint, fit } from "../../host/model/invert.ts";
import { assertClose } from "../support/close.js";
import { parametersFor, simulatedProblem, TRUE_PARAMETERS } from "../support/problems.js";
import { inspectableStore } from "../support/store.js";

const problem = await simulatedProblem({ sites: 9, months: 30 });
const base = { initialConcentration: 355 };
const likelihoodAt = async (settings, parameters) => (await fit(problem, { ...settings, parameters })).logLikelihood;

const pathsOf = (object) =>
  Object.entries(object).flatMap(([key, value]) =>
    typeof value === "number" ? [[key]] : Object.keys(value).map((inner) => [key, inner]),
  );
const at = (object, [key, inner]) => (inner ? object[key]?.[inner] : object[key]);
const moved = (object, [key, inner], step) => ({
  ...object,
  [key]: inner ? { ...object[key], [inner]: object[key][inner] + step } : object[key] + step,
});

for (const [name, settings] of Object.entries({
  "S12 with correlated errors": { ...base, model: "S12", correlatedErrors: true },
  "B12 with tau, kappa and a partly fixed": {
    ...base,
    parameters: { land: { tau: 0.6, a: 0.3 }, ocean: { kappa: 2.5, a: 0.5, b: 0.3 } },
  },
})) {
  test(`${name}: no small move of a free parameter raises the likelihood, and fixed ones stay`, async () => {
    const { parameters, standardErrors, logLikelihood, converged, warnings } = await fit(problem, settings);
    assert.ok(converged);
    for (const path of pathsOf(parameters)) {
      const fixed = at(settings.parameters ?? {}, path);
      if (fixed !== undefined) {
        assert.is(at(parameters, path), fixed);
        assert.is(at(standardErrors, path), undefined);
        continue;
      }
      if (path[1] === "kappa" && /range is at its/.test(warnings.join())) continue;
      for (const side of [-0.1, 0.1]) {
        const there = await likelihoodAt(settings, moved(parameters, path, side * at(standardErrors, path)));
        assert.ok(there < logLikelihood + 1e-3, `${path.join(".")} gains ${there - logLikelihood}`);
      }
    }
  });
}

test("a fit that starts on the likelihood's far side finds the same maximum", async () => {
  const near = await fit(problem, { ...base, model: "S1" });
  const far = await fit(problem, {
    ...base,
    model: "S1",
    start: { sigmaEpsilon: 20, field: { tau: 0.02, kappa: 0.6, a: -0.8 } },
  });
  assertClose(far.logLikelihood, near.logLikelihood, 0.005);
});

test("a field of white noise ends on the range's bound, converged and with a warning", async () => {
  const rough = await simulatedProblem(
    { sites: 12, columns: 12, rows: 6, months: 14 },
    { ...TRUE_PARAMETERS, land: { tau: 1e-4, kappa: 200, a: 0, b: 0 } },
  );
  const result = await fit(rough, { ...base, model: "B0", parameters: { ocean: parametersFor("B0").ocean } });
  assert.ok(result.converged);
  assert.match(result.warnings.join(), /land field's range is at its lower bound/);
  assert.is(result.standardErrors.land.kappa, undefined);
});

test("an anomaly that never changes ends on the bound of |a|", async () => {
  const steady = { tau: 2000, kappa: 3, a: 0.99999999, b: 0 };
  const lasting = await simulatedProblem({ sites: 9 }, { sigmaEpsilon: 0.2, land: steady, ocean: steady });
  const result = await fit(lasting, { ...base, model: "S1" });
  assert.ok(result.converged);
  assertClose(result.parameters.field.a, 0.9999, 1e-9);
  assert.match(result.warnings.join(), /\|a\| is at its bound/);
});

test("a stopped fit resumes from its last step, to the same bits, and then leaves nothing behind", async () => {
  const store = inspectableStore();
  const whole = await fit(problem, base);
  const stop = new AbortController();
  const onProgress = ({ step }) => step.endsWith("evaluation 4") && stop.abort();
  const stopped = await fit(problem, base, { store, onProgress, signal: stop.signal }).catch((error) => error);
  assert.is(stopped.name, "AbortError");
  const saved = new Map(store.entries);
  const countEvaluations = async (input, settings) => {
    let evaluations = 0;
    const result = await fit(input, settings, {
      store,
      onProgress: ({ detail }) => detail?.startsWith("log-likelihood") && evaluations++,
    });
    return { result, evaluations };
  };

  const other = await countEvaluations(problem, { ...base, initialConcentration: 355.1 });
  assert.is(other.evaluations, other.result.evaluations, "changed settings start afresh");
  const resumed = await countEvaluations(problem, base);
  assert.equal(resumed.result, whole);
  assert.is(resumed.evaluations, whole.evaluations - 3);
  assert.is(store.entries.size, 0);

  for (const [key, bytes] of saved) store.entries.set(key, Buffer.from(String(bytes).replace("0.", "1.")));
  assert.equal(
    await countEvaluations(problem, base),
    { result: whole, evaluations: whole.evaluations },
    "a damaged step is ignored",
  );
});

test("the fingerprint changes with one sensitivity, one observation or one setting", async () => {
  const { jacobian, observations } = problem;
  const rows = jacobian.rows.with(
    40,
    jacobian.rows[40].map((value, k) => (k === 30 ? value * (1 + 1e-6) : value)),
  );
  const prints = await Promise.all([
    fingerprint(problem, base),
    fingerprint({ ...problem, jacobian: { ...jacobian, rows } }, base),
    fingerprint({ ...problem, observations: { ...observations, variance: observations.variance.with(3, 2) } }, base),
    fingerprint({ ...problem, surface: { ...problem.surface, land: problem.surface.land.with(5, 0.123) } }, base),
    fingerprint(problem, { ...base, model: "B1" }),
    fingerprint(problem, { ...base, siteOffsetSd: 1 }),
  ]);
  assert.is(new Set(prints).size, prints.length);
  assert.is(await fingerprint(problem, base), prints[0]);
});

test.run();
