import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { inversion, ring } from "../../examples/embed/problems.js";
import { randomValues } from "../../host/core/random.ts";
import { bareInstance } from "../support/abi.js";
import { assertSucceeded, root, runProgram } from "../support/cli.js";
import { assertClose } from "../support/close.js";
import { octahedralMesh } from "../support/meshes.js";
import { core } from "../support/setup.js";
import {
  apply,
  csrOf,
  fieldCovariance,
  flat,
  gaussianLogDensity,
  impulseCovariances,
  invert,
  table,
  times,
  transpose,
} from "../support/textbook.js";

/** The likelihood from the covariance form, and the mean from the precision form that the core does not use. */
function denseInversion(prior, sensitivity, residual, variance) {
  const observed = times(sensitivity, times(prior, transpose(sensitivity)));
  const weighed = transpose(sensitivity.map((row, i) => row.map((value) => value / variance[i])));
  const gained = times(weighed, sensitivity);
  const precision = invert(prior).inverse.map((row, i) => row.map((value, j) => value + gained[i][j]));
  return {
    logLikelihood: gaussianLogDensity(
      observed.map((row, i) => row.with(i, row[i] + variance[i])),
      residual,
    ),
    mean: apply(invert(precision).inverse, apply(weighed, residual)),
  };
}

test("the embedding example's solution, likelihood and posterior mean are those of dense algebra", () => {
  const printed = JSON.parse(
    assertSucceeded(runProgram(process.execPath, [join(root, "examples/embed/main.js")])).stdout,
  );
  const dense = invert(table(5, 5, (i, j) => [3, -1, 0, 0, -1][Math.abs(i - j)]));
  assertClose(printed.ring.x, apply(dense.inverse, ring.b), 1e-13);
  assertClose(printed.ring.logDeterminant, dense.logDeterminant, 1e-13);

  const { mesh, months, parameters, sensitivity, residual, variance } = inversion;
  const prior = fieldCovariance(mesh, months, parameters);
  const rows = table(residual.length, prior.length, (i, j) => sensitivity[i * prior.length + j]);
  const expected = denseInversion(prior, rows, residual, variance);
  assertClose(printed.inversion.logLikelihood, expected.logLikelihood, 1e-10);
  assertClose(printed.inversion.mean, expected.mean, 1e-10);
});

test("two fields on their own meshes are inverted together", () => {
  const { ff, fieldArguments, doubles, ints, filled, read } = bareInstance();
  const parts = [
    [octahedralMesh(1), 3, { tau: 0.3, kappa: 3, a: 0.6 }],
    [octahedralMesh(0), 3, { tau: 2, kappa: 1, a: -0.2 }],
  ];
  const fields = parts.map(([mesh, months, { tau, kappa, a }]) => {
    const field = ff.ff_field_create(...fieldArguments(mesh, months));
    ff.ff_field_factor(field, tau, kappa, a, 0);
    return field;
  });
  const [land, ocean] = parts.map((part) => fieldCovariance(...part));
  const prior = table(72, 72, (i, j) => land[i]?.[j] ?? ocean[i - 54]?.[j - 54] ?? 0);
  const sensitivity = table(70, 72, (i, j) => Math.cos(i * j + i) ** 2);
  const residual = sensitivity.map((_, i) => Math.sin(i));
  const variance = sensitivity.map((_, i) => 1 + (i % 4));
  const [mean, out] = [filled(72), filled(1)];
  const inputs = [flat(sensitivity), residual, variance].map(doubles);
  assert.is(ff.ff_invert(ints(fields), 2, 70, 72, ...inputs, mean, out), 0);
  const expected = denseInversion(prior, sensitivity, residual, variance);
  assertClose(read(out, 1)[0], expected.logLikelihood, 1e-10);
  assertClose(read(mean, 72), expected.mean, 1e-10);
});

test("the product, the series and the random numbers reach the caller's arrays", () => {
  const { ff, matrixArguments, doubles, filled, read } = bareInstance();
  const out = filled(30);
  const matrix = ff.ff_matrix_create(
    ...matrixArguments(
      csrOf([
        [1, 0, 2],
        [0, 3, 0],
      ]),
    ),
  );
  ff.ff_matrix_multiply(matrix, out, doubles([1, 2, 3, 4, 5, 6]), 3, 2);
  assert.equal([...read(out, 4)], [11, 14, 9, 12]);
  ff.ff_temporal_covariances(0.2, 0.5, out, 30);
  assertClose(read(out, 30), impulseCovariances(0.2, 0.5, 30), 1e-12);
  ff.ff_temporal_range(0.149, 0.832, out);
  assert.is(read(out, 1)[0], 767);
  ff.ff_random_signs(out, 8, 0, 0);
  assert.equal([...read(out, 8)], [-1, 1, -1, 1, -1, 1, -1, -1]);
  ff.ff_random_normals(out, 30, 3, 4);
  assert.equal(read(out, 30), randomValues(core, "normal", { seed: 3, stream: 4 }, 30));
});

test.run();
