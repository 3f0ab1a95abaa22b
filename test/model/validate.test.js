import { test } from "uvu";
import * as assert from "uvu/assert";
import { productSpeed } from "../../host/core/speed.ts";
import { invert } from "../../host/model/invert.ts";
import { LIMITS, onThisMachine, requireResources } from "../../host/model/resources.ts";
import { emptyProblem } from "../support/problems.js";

const problem = emptyProblem();
const { observations, jacobian } = problem;
const observing = (changes) => ({ ...problem, observations: { ...observations, ...changes } });
const withRow = (row) => ({ ...problem, jacobian: { ...jacobian, rows: jacobian.rows.with(7, row) } });

const term = { name: "x", on: "land", time: "constant" };

const cases = {
  "a NaN observation": [
    observing({ value: observations.value.with(3, Number.NaN) }),
    {},
    /observations\.value\[3\] = NaN/,
  ],
  "a variance of zero": [
    observing({ variance: observations.variance.with(2, 0) }),
    {},
    /variance\[2\] = 0: it must be a positive/,
  ],
  "a month outside the period": [observing({ month: observations.month.with(0, 5) }), {}, /month\[0\] = 5/],
  "nothing but hold-out sites": [
    observing({ holdout: observations.holdout.map(() => 1) }),
    {},
    /leave some observations to fit/,
  ],
  "a short row": [withRow(new Float32Array(5)), {}, /rows\[7\].*4 lags x 24 cells/],
  "a NaN sensitivity": [withRow(jacobian.rows[7].with(9, Number.NaN)), {}, /rows\[7\].*finite/],
  "a prior of the wrong length": [{ ...problem, prior: { land: new Float64Array(3) } }, {}, /prior\.land.*624 values/],
  "an unknown model": [problem, { model: "B2" }, /model "B2"/],
  "a field that the model lacks": [problem, { model: "S0", parameters: { land: { tau: 1 } } }, /parameters\.land/],
  "a process that is not stationary": [problem, { parameters: { land: { a: 0.5, b: 0.5 } } }, /stationary/],
  "a regression without covariates": [problem, { model: "regression" }, /at least one covariate/],
  "a term on no surface": [
    problem,
    { terms: [{ name: "x", on: "ice", time: "constant" }] },
    /terms\[0\]\.on.*land, ocean/,
  ],
  "a misspelt key of a term": [problem, { terms: [{ ...term, total_sd: 1 }] }, /terms\[0\]\.total_sd/],
  "a yearly total for a seasonal term": [
    problem,
    { terms: [{ ...term, time: "seasonal", totalSd: 1 }] },
    /yearly total is zero/,
  ],
  "a negative weight": [problem, { terms: [{ ...term, weight: new Float64Array(24).fill(-1) }] }, /weight\[0\] = -1/],
  "two terms of one name": [problem, { terms: [term, term] }, /"x".*name of its own/],
  "a parameter of no term": [
    problem,
    { model: "multiscale", parameters: { terms: { x: { sd: 1 } } } },
    /parameters\.terms\.x.*land_constant/,
  ],
  "a scale for no site": [problem, { model: "multiscale", parameters: { siteScales: { mlo: 1 } } }, /siteScales\.mlo/],
  "a known total of no region": [
    problem,
    { knownTotals: [{ region: "oceans", value: 1, sd: 1 }] },
    /Did you mean "ocean"/,
  ],
  "a known total without an sd": [problem, { knownTotals: [{ region: "ocean", value: 1 }] }, /knownTotals\[0\]\.sd/],
  "a period to total that lies outside the run": [
    problem,
    { periods: [{ start: 0, end: 11 }] },
    /lie within 1994-12 to 1997-01/,
  ],
};

for (const [name, [input, settings, message]] of Object.entries(cases)) {
  test(`${name} is refused by name`, async () => {
    const error = await invert(input, settings).catch((thrown) => thrown);
    assert.is(error.name, "InputError", error.stack);
    assert.match(error.message, message);
  });
}

test("a problem past a limit or the memory is refused with its estimate and what to reduce", () => {
  const size = { observations: 500, cells: 3456, months: 144, lags: 36 };
  assert.ok(requireResources(size).memoryBytes > 500 * 3456 * 36 * 4);
  const refusal = (pattern) => (error) => error.name === "LimitError" && pattern.test(error.message);
  assert.throws(
    () => requireResources({ ...size, observations: LIMITS.observations + 1 }),
    refusal(/GB of memory.*fewer sites/),
  );
  assert.throws(
    () => requireResources({ ...size, observations: LIMITS.observations, cells: 100_000 }),
    refusal(/GB of memory, and this (machine has|process is limited to) .* Use fewer/),
  );
});

test("a long run's time is scaled by the machine's speed, and a short one's is not", async () => {
  const long = requireResources({ observations: 5300, distinctRows: 500, cells: 3456, months: 144, lags: 36 }, {}, 1);
  const [fast, slow] = await Promise.all([30e9, 10e9].map((speed) => onThisMachine(long, async () => speed)));
  assert.ok(fast.seconds < long.seconds && long.seconds < slow.seconds);
  assert.ok(Math.abs(slow.seconds / fast.seconds - 3) < 1e-12);
  assert.is(slow.memoryBytes, long.memoryBytes);
  const short = requireResources({ observations: 100, cells: 96, months: 24, lags: 6 });
  assert.equal(await onThisMachine(short, async () => 10e9), short);
  const speed = await productSpeed();
  assert.ok(speed > 0 && Number.isFinite(speed));
});

test.run();
