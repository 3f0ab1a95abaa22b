import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Matrix } from "../../host/core/matrix.ts";
import { permuteColumns, SparseMatrix, transposeCsr } from "../../host/gmrf/sparse-matrix.ts";
import { assertClose } from "../support/close.js";
import { core } from "../support/setup.js";
import { csrOf, flat, table, times, transpose } from "../support/textbook.js";

const sparse = (rows, columns) => table(rows, columns, (i, j) => ((i * 7 + j * j) % 3 || i === 2 ? 0 : i - j + 0.5));

test("a sparse product equals the dense one at any width and stride, and can accumulate", () => {
  const size = fc.integer({ min: 1, max: 27 });
  const agrees = (rows, columns, width, accumulate) =>
    core.scope(() => {
      const a = sparse(rows, columns);
      const x = table(columns, width + 1, (i, j) => Math.sin(i + 3 * j));
      const y = Matrix.zeros(core, rows, width + 2).scale(0, 5);
      const matrix = new SparseMatrix(core, csrOf(a));
      matrix.multiply(y.columnRange(1, width), Matrix.from(core, flat(x), columns).columnRange(1, width), {
        accumulate,
      });
      matrix.dispose();
      const expected = times(a, x).map((row) => [5, ...row.slice(1).map((sum) => sum + (accumulate ? 5 : 0)), 5]);
      assertClose(y.toArray(), flat(expected), 1e-12);
    });
  fc.assert(fc.property(size, size, size, fc.boolean(), agrees), { seed: 1, numRuns: 60 });
});

test("a product of the wrong shape is refused", () => {
  const matrix = new SparseMatrix(core, csrOf(sparse(3, 4)));
  assert.throws(() => matrix.multiply(Matrix.zeros(core, 3, 2), Matrix.zeros(core, 3, 2)), /3 and 4 rows/);
});

test("transposing and permuting keep each row's columns in order", () => {
  const a = sparse(6, 5);
  const order = Int32Array.of(3, 0, 4, 2, 1);
  assert.equal(transposeCsr(csrOf(a)), csrOf(transpose(a)));
  assert.equal(permuteColumns(csrOf(a), order), csrOf(table(6, 5, (i, j) => a[i][order[j]])));
});

test.run();
