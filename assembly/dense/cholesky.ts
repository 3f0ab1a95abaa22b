// A = L Lᵀ by halves, for a square matrix or for the leading columns of one.
import { MATRIX_BYTES, Matrix } from "./matrix";
import { ACCUMULATE, LOWER, multiply } from "./multiply";
import { firstHalf, LEAF, solveLower } from "./triangular";

const target = changetype<Matrix>(memory.data(MATRIX_BYTES));
const left = changetype<Matrix>(memory.data(MATRIX_BYTES));
const right = changetype<Matrix>(memory.data(MATRIX_BYTES));

function factorLeaf(a: Matrix, first: i32, count: i32): i32 {
  const end = first + count;
  for (let j = first; j < end; j++) {
    for (let i = j; i < end; i++) {
      let sum = load<f64>(a.at(i, j));
      for (let k = first; k < j; k++) sum -= load<f64>(a.at(i, k)) * load<f64>(a.at(j, k));
      if (i == j && !(sum > 0 && sum < Infinity)) return j;
      store<f64>(a.at(i, j), i == j ? sqrt(sum) : sum / load<f64>(a.at(j, j)));
    }
  }
  solveLower(left.block(a, first, first, count, count), right.block(a, end, first, a.rows - end, count).transpose());
  return -1;
}

function factorRange(a: Matrix, first: i32, count: i32): i32 {
  if (count <= LEAF) return factorLeaf(a, first, count);
  const done = firstHalf(count);
  const failed = factorRange(a, first, done);
  if (failed >= 0) return failed;
  const next = first + done;
  target.block(a, next, next, a.rows - next, count - done);
  left.block(a, next, first, a.rows - next, done);
  right.block(a, next, first, count - done, done).transpose();
  multiply(target, left, right, -1, ACCUMULATE | LOWER);
  return factorRange(a, next, count - done);
}

/**
 * Overwrites an f64 view, with at least as many rows as columns, by those columns of L. What lies above the diagonal
 * is ignored and left arbitrary. Returns -1, or the column whose pivot is not positive. Allocates nothing.
 */
export function cholesky(a: Matrix): i32 {
  return factorRange(a, 0, a.columns);
}
