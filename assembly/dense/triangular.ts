// Triangular solves by halves: all but the smallest diagonal blocks become products.
import { MATRIX_BYTES, Matrix } from "./matrix";
import { ACCUMULATE, multiply } from "./multiply";

/** The largest block that is solved by substitution. */
export const LEAF = 8;

const unsolved = changetype<Matrix>(memory.data(MATRIX_BYTES));
const coupling = changetype<Matrix>(memory.data(MATRIX_BYTES));
const solved = changetype<Matrix>(memory.data(MATRIX_BYTES));
const WEIGHTS = memory.data(LEAF * LEAF * 8, 16);
const VALUES = memory.data(LEAF * 16, 16);

/** About half of `count`, on a leaf's edge. */
export function firstHalf(count: i32): i32 {
  return ((count >> 1) + LEAF - 1) & ~(LEAF - 1);
}

/** Substitutes through one leaf, two right-hand sides at a time. */
function substitute(l: Matrix, b: Matrix, first: i32, count: i32, transposed: bool): void {
  const start = transposed ? first + count - 1 : first;
  const direction = transposed ? -1 : 1;
  for (let i = 0; i < count; i++) {
    const row = start + direction * i;
    for (let k = 0; k <= i; k++) {
      const column = start + direction * k;
      const value = load<f64>(transposed ? l.at(column, row) : l.at(row, column));
      store<f64>(WEIGHTS + (i * LEAF + k) * 8, k == i ? 1 / value : value);
    }
  }
  const rowStep = <usize>(direction * b.rowStride * 8);
  for (let j = 0; j < b.columns; j += 2) {
    const second = j + 1 < b.columns ? <usize>b.columnStride * 8 : 0;
    let entry = b.at(start, j);
    for (let i = 0; i < count; i++, entry += rowStep) {
      const weights = WEIGHTS + i * LEAF * 8;
      let x = v128.load_lane<f64>(entry + second, v128.load_zero<f64>(entry), 1);
      for (let k = 0; k < i; k++) {
        x = f64x2.sub(x, f64x2.mul(v128.load_splat<f64>(weights + k * 8), v128.load(VALUES + k * 16)));
      }
      x = f64x2.mul(x, v128.load_splat<f64>(weights + i * 8));
      v128.store(VALUES + i * 16, x);
      v128.store_lane<f64>(entry, x, 0);
      v128.store_lane<f64>(entry + second, x, 1);
    }
  }
}

function solveRange(l: Matrix, b: Matrix, first: i32, count: i32, transposed: bool): void {
  if (count <= LEAF) {
    substitute(l, b, first, count, transposed);
    return;
  }
  const top = firstHalf(count);
  const earlyFirst = transposed ? first + top : first;
  const earlyCount = transposed ? count - top : top;
  const lateFirst = transposed ? first : first + top;
  solveRange(l, b, earlyFirst, earlyCount, transposed);
  coupling.block(l, first + top, first, count - top, top);
  if (transposed) coupling.transpose();
  unsolved.block(b, lateFirst, 0, count - earlyCount, b.columns);
  multiply(unsolved, coupling, solved.block(b, earlyFirst, 0, earlyCount, b.columns), -1, ACCUMULATE);
  solveRange(l, b, lateFirst, count - earlyCount, transposed);
}

/** Solves L X = B in place, for f64 views of any layout. Reads only L's lower triangle. Allocates nothing. */
export function solveLower(l: Matrix, b: Matrix): void {
  solveRange(l, b, 0, b.rows, false);
}

/** Solves Lᵀ X = B in place, as `solveLower` does L X = B. */
export function solveLowerTransposed(l: Matrix, b: Matrix): void {
  solveRange(l, b, 0, b.rows, true);
}
