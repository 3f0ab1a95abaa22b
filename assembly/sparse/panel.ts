// A supernode is stored as panels of four columns. Each is row-major, four values to a row, from its own diagonal
// block down; the last may use fewer. The kernels here keep a 4 x 4 block in eight registers while a panel streams
// past, and do nearly all the arithmetic of both the factorisation and the solves. Their `width` is always a constant.
import { Ints } from "../arrays";

export const PANEL = 4;
export const ROW_BYTES: usize = 32;

/** The values that come before `column`, a multiple of four, in a supernode of `height` rows. */
export function panelOffset(height: i32, column: i32): i64 {
  return <i64>column * (height - (column >> 1) + (PANEL >> 1));
}

/** from - weight * values */
function less(from: v128, weight: v128, values: v128): v128 {
  return f64x2.sub(from, f64x2.mul(weight, values));
}

/** X[rows] -= P B, where X has four columns. P is `count` rows of a panel, and B is `width` x 4, at `block`. */
export function scatter(width: i32, panel: usize, rows: Ints, count: i32, block: usize, x: usize): void {
  const zero = f64x2.splat(0);
  const a0 = v128.load(block);
  const b0 = v128.load(block, 16);
  const a1 = width > 1 ? v128.load(block, 32) : zero;
  const b1 = width > 1 ? v128.load(block, 48) : zero;
  const a2 = width > 2 ? v128.load(block, 64) : zero;
  const b2 = width > 2 ? v128.load(block, 80) : zero;
  const a3 = width > 3 ? v128.load(block, 96) : zero;
  const b3 = width > 3 ? v128.load(block, 112) : zero;
  for (const end = rows.from(count); rows != end; rows = rows.from(1), panel += ROW_BYTES) {
    const row = x + <usize>rows[0] * ROW_BYTES;
    let weight = v128.load64_splat(panel);
    let a = less(v128.load(row), weight, a0);
    let b = less(v128.load(row, 16), weight, b0);
    if (width > 1) {
      weight = v128.load64_splat(panel, 8);
      a = less(a, weight, a1);
      b = less(b, weight, b1);
    }
    if (width > 2) {
      weight = v128.load64_splat(panel, 16);
      a = less(a, weight, a2);
      b = less(b, weight, b2);
    }
    if (width > 3) {
      weight = v128.load64_splat(panel, 24);
      a = less(a, weight, a3);
      b = less(b, weight, b3);
    }
    v128.store(row, a);
    v128.store(row, b, 16);
  }
}

/** B -= Pᵀ X[rows]. */
export function gather(width: i32, panel: usize, rows: Ints, count: i32, block: usize, x: usize): void {
  const zero = f64x2.splat(0);
  let a0 = v128.load(block);
  let b0 = v128.load(block, 16);
  let a1 = width > 1 ? v128.load(block, 32) : zero;
  let b1 = width > 1 ? v128.load(block, 48) : zero;
  let a2 = width > 2 ? v128.load(block, 64) : zero;
  let b2 = width > 2 ? v128.load(block, 80) : zero;
  let a3 = width > 3 ? v128.load(block, 96) : zero;
  let b3 = width > 3 ? v128.load(block, 112) : zero;
  for (const end = rows.from(count); rows != end; rows = rows.from(1), panel += ROW_BYTES) {
    const row = x + <usize>rows[0] * ROW_BYTES;
    const a = v128.load(row);
    const b = v128.load(row, 16);
    let weight = v128.load64_splat(panel);
    a0 = less(a0, weight, a);
    b0 = less(b0, weight, b);
    if (width > 1) {
      weight = v128.load64_splat(panel, 8);
      a1 = less(a1, weight, a);
      b1 = less(b1, weight, b);
    }
    if (width > 2) {
      weight = v128.load64_splat(panel, 16);
      a2 = less(a2, weight, a);
      b2 = less(b2, weight, b);
    }
    if (width > 3) {
      weight = v128.load64_splat(panel, 24);
      a3 = less(a3, weight, a);
      b3 = less(b3, weight, b);
    }
  }
  storeRow(block, a0, b0);
  if (width > 1) storeRow(block + 32, a1, b1);
  if (width > 2) storeRow(block + 64, a2, b2);
  if (width > 3) storeRow(block + 96, a3, b3);
}

function storeRow(row: usize, left: v128, right: v128): void {
  v128.store(row, left);
  v128.store(row, right, 16);
}

/** Row `i` of a block, less the `known` rows that were solved before it, over the diagonal. */
function solveRow(known: i32, diagonal: usize, step: isize, row: usize, stride: isize): void {
  let a = v128.load(row);
  let b = v128.load(row, 16);
  if (known > 2) {
    a = less(a, v128.load64_splat(diagonal - 3 * step), v128.load(row - 3 * stride));
    b = less(b, v128.load64_splat(diagonal - 3 * step), v128.load(row - 3 * stride, 16));
  }
  if (known > 1) {
    a = less(a, v128.load64_splat(diagonal - 2 * step), v128.load(row - 2 * stride));
    b = less(b, v128.load64_splat(diagonal - 2 * step), v128.load(row - 2 * stride, 16));
  }
  if (known > 0) {
    a = less(a, v128.load64_splat(diagonal - step), v128.load(row - stride));
    b = less(b, v128.load64_splat(diagonal - step), v128.load(row - stride, 16));
  }
  const reciprocal = v128.load64_splat(diagonal);
  storeRow(row, f64x2.mul(a, reciprocal), f64x2.mul(b, reciprocal));
}

/** B = T⁻¹ B, or T⁻ᵀ B, for the triangle T at the top of a panel. */
export function substitute(width: i32, transposed: bool, panel: usize, block: usize): void {
  const diagonalStep: isize = transposed ? -(ROW_BYTES + 8) : ROW_BYTES + 8;
  const step: isize = transposed ? -ROW_BYTES : 8;
  const down: isize = transposed ? -ROW_BYTES : ROW_BYTES;
  const diagonal = transposed ? panel - (width - 1) * diagonalStep : panel;
  const row = transposed ? block + (width - 1) * ROW_BYTES : block;
  inline.always(solveRow(0, diagonal, step, row, down));
  if (width > 1) inline.always(solveRow(1, diagonal + diagonalStep, step, row + down, down));
  if (width > 2) inline.always(solveRow(2, diagonal + 2 * diagonalStep, step, row + 2 * down, down));
  if (width > 3) inline.always(solveRow(3, diagonal + 3 * diagonalStep, step, row + 3 * down, down));
}
