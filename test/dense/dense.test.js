import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Matrix } from "../../host/core/matrix.ts";
import { assertClose } from "../support/close.js";
import { core } from "../support/setup.js";
import { plus, table, times, transpose } from "../support/textbook.js";
import { uniform } from "../support/uniform.js";

const layout = fc.record({ flipped: fc.boolean(), precision: fc.constantFrom("f32", "f64") });
const size = (max) => fc.integer({ min: 1, max });

/** Puts `rows` in the middle of a larger matrix, so that strides and overruns matter. */
function place(rows, { flipped, precision = "f64" }) {
  const [m, n] = [rows.length, rows[0].length];
  const whole = flipped ? Matrix.zeros(core, n + 2, m + 3, precision).t : Matrix.zeros(core, m + 3, n + 2, precision);
  const view = whole.block(1, 1, m, n).copy(Matrix.from(core, Float64Array.from(rows.flat()), m));
  return Object.assign(view, { whole });
}

function integers(rows, columns, seed) {
  const next = uniform(seed);
  return table(rows, columns, () => Math.floor(next() * 17) - 8);
}

function positiveDefinite(n, seed) {
  const root = integers(n, n + 2, seed);
  return times(root, transpose(root)).map((row, i) => row.with(i, row[i] + 10));
}

function checkProduct(m, n, k, [inA, inB, inC], accumulate, precision) {
  core.scope(() => {
    const [a, b, c] = [integers(m, k, 1), integers(k, n, 2), integers(m, n, 3)];
    const result = place(c, inC).multiply(place(a, inA), place(b, inB), { alpha: -2, accumulate, precision });
    const expected = plus(accumulate ? c : table(m, n, () => 0), times(a, b), -2).flat();
    assertClose(result.toArray(), expected, 0);
    const squares = (values) => values.reduce((sum, value) => sum + value * value, 0);
    assert.is(squares(result.whole.toArray()), squares(expected), "nothing is written outside the view");
  });
}

test("a product of integers is exact for every shape, layout and precision", () => {
  const layouts = fc.tuple(layout, layout, layout);
  const property = fc.property(
    size(40),
    size(40),
    size(300),
    layouts,
    fc.boolean(),
    fc.constantFrom("f32", "f64"),
    checkProduct,
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a product that spans several cache blocks is exact", () => {
  const plain = [{}, {}, {}];
  checkProduct(790, 9, 270, plain, true, "f64");
  checkProduct(9, 290, 530, plain, false, "f32");
});

test("the Cholesky factor times its transpose gives the matrix, and its solves invert it", () => {
  const property = fc.property(size(70), size(11), fc.boolean(), fc.boolean(), (n, width, flipL, flipB) =>
    core.scope(() => {
      const a = positiveDefinite(n, n);
      const factor = place(a, { flipped: flipL }).cholesky();
      const values = factor.toArray();
      const l = table(n, n, (i, j) => (j <= i ? values[i * n + j] : 0));
      assertClose(times(l, transpose(l)).flat(), a.flat(), 1e-10);
      const x = integers(n, width, 5);
      const b = place(times(a, x), { flipped: flipB });
      assertClose(b.solveLower(factor).solveLowerTransposed(factor).toArray(), x.flat(), 1e-10);
    }),
  );
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("a failed dense factorisation names its pivot", () => {
  const a = positiveDefinite(30, 4);
  a[21][21] = -1;
  assert.throws(
    () => core.scope(() => place(a, {}).cholesky()),
    (error) => error.name === "NotPositiveDefiniteError" && error.pivot === 21,
  );
});

test.run();
