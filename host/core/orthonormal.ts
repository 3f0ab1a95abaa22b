// Orthonormal sets of vectors, each in one row of a matrix.
import { Matrix } from "./matrix.ts";

/** Removes from `rows` what lies along the orthonormal `vectors`, and returns the coefficients. */
export function deflate(rows: Matrix, vectors: Matrix): Matrix {
  const coefficients = Matrix.empty(rows.core, rows.rows, vectors.rows, rows.precision).multiply(rows, vectors.t);
  rows.multiply(coefficients, vectors, { alpha: -1, accumulate: true });
  return coefficients;
}

/** Gram-Schmidt by halves. `floors` has the squared norm at which each row counts as zero. */
function orthonormaliseWithin(block: Matrix, floors: number[]): void {
  if (block.rows === 1) {
    const left = block.squaredNorm();
    block.scale(left > floors[0] ? 1 / Math.sqrt(left) : 0);
    return;
  }
  const half = block.rows >> 1;
  const [first, second] = [block.rowRange(0, half), block.rowRange(half, block.rows - half)];
  orthonormaliseWithin(first, floors);
  deflate(second, first);
  orthonormaliseWithin(second, floors.slice(half));
}

/** Makes f64 rows orthonormal, and orthogonal to `earlier`. A row that lies in the span of the others becomes zero. */
export function orthonormalise(block: Matrix, earlier: Matrix, passes = 2): void {
  for (let pass = 0; pass < passes; pass++) {
    const floors = Array.from({ length: block.rows }, (_, k) =>
      Math.max(1e-290, 1e-20 * block.rowRange(k, 1).squaredNorm()),
    );
    deflate(block, earlier);
    orthonormaliseWithin(block, floors);
  }
}
