// A supernode is stored as panels of four columns. Each is row-major, four values to a row, from its own diagonal
// block down; the last may use fewer. The kernels here keep a 4 x 4 block in eight registers while a panel streams
// past, and do nearly all the arithmetic of both the factorisation and the solves.
import { Ints } from "../arrays";

export const PANEL = 4;
export const PANEL_ROW_BYTES: usize = 32;

/** The values that come before `column`, a multiple of four, in a supernode of `height` rows. */
export function panelOffset(height: i32, column: i32): i64 {
  return <i64>column * (height - (column >> 1) + (PANEL >> 1));
}

/** from - weight * values */
function less(from: v128, weight: v128, values: v128): v128 {
  return f64x2.sub(from, f64x2.mul(weight, values));
}

function scatter(width: i32, panel: usize, rows: Ints, count: i32, block: usize, x: usize, stride: usize): void {
  const zero = f64x2.splat(0);
  const a0 = v128.load(block);
  const b0 = v128.load(block, 16);
  const a1 = width > 1 ? v128.load(block + stride) : zero;
  const b1 = width > 1 ? v128.load(block + stride, 16) : zero;
  const a2 = width > 2 ? v128.load(block + 2 * stride) : zero;
  const b2 = width > 2 ? v128.load(block + 2 * stride, 16) : zero;
  const a3 = width > 3 ? v128.load(block + 3 * stride) : zero;
  const b3 = width > 3 ? v128.load(block + 3 * stride, 16) : zero;
  for (const end = rows.from(count); rows != end; rows = rows.from(1), panel += PANEL_ROW_BYTES) {
    const row = x + <usize>rows[0] * stride;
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

function gather(width: i32, panel: usize, rows: Ints, count: i32, block: usize, x: usize, stride: usize): void {
  const zero = f64x2.splat(0);
  let a0 = v128.load(block);
  let b0 = v128.load(block, 16);
  let a1 = width > 1 ? v128.load(block + stride) : zero;
  let b1 = width > 1 ? v128.load(block + stride, 16) : zero;
  let a2 = width > 2 ? v128.load(block + 2 * stride) : zero;
  let b2 = width > 2 ? v128.load(block + 2 * stride, 16) : zero;
  let a3 = width > 3 ? v128.load(block + 3 * stride) : zero;
  let b3 = width > 3 ? v128.load(block + 3 * stride, 16) : zero;
  for (const end = rows.from(count); rows != end; rows = rows.from(1), panel += PANEL_ROW_BYTES) {
    const row = x + <usize>rows[0] * stride;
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
  if (width > 1) storeRow(block + stride, a1, b1);
  if (width > 2) storeRow(block + 2 * stride, a2, b2);
  if (width > 3) storeRow(block + 3 * stride, a3, b3);
}

function storeRow(row: usize, left: v128, right: v128): void {
  v128.store(row, left);
  v128.store(row, right, 16);
}

/**
 * X[rows] -= P B, on four columns of X. P is `count` rows of a panel that is `width` wide.
 * B is `width` x 4, at `block`. The rows of X and B are `stride` bytes apart.
 */
export function scatterPanel(
  width: i32,
  panel: usize,
  rows: Ints,
  count: i32,
  block: usize,
  x: usize,
  stride: usize,
): void {
  if (width == 4) inline.always(scatter(4, panel, rows, count, block, x, stride));
  else if (width == 3) inline.always(scatter(3, panel, rows, count, block, x, stride));
  else if (width == 2) inline.always(scatter(2, panel, rows, count, block, x, stride));
  else inline.always(scatter(1, panel, rows, count, block, x, stride));
}

/** B -= Pᵀ X[rows], with the arguments of `scatterPanel`. */
export function gatherPanel(
  width: i32,
  panel: usize,
  rows: Ints,
  count: i32,
  block: usize,
  x: usize,
  stride: usize,
): void {
  if (width == 4) inline.always(gather(4, panel, rows, count, block, x, stride));
  else if (width == 3) inline.always(gather(3, panel, rows, count, block, x, stride));
  else if (width == 2) inline.always(gather(2, panel, rows, count, block, x, stride));
  else inline.always(gather(1, panel, rows, count, block, x, stride));
}

/** Finishes row `i` of a panel's block of X, given rows `from` to `to`, whose weights lie `step` bytes apart. */
export function substitute(
  panel: usize,
  block: usize,
  stride: usize,
  i: i32,
  from: i32,
  to: i32,
  weights: usize,
  step: usize,
): void {
  const reciprocal = v128.load64_splat(panel + <usize>i * (PANEL_ROW_BYTES + 8));
  for (let x = block, end = block + stride; x < end; x += PANEL_ROW_BYTES) {
    const row = x + <usize>i * stride;
    let left = v128.load(row);
    let right = v128.load(row, 16);
    for (let k = from; k < to; k++) {
      const weight = v128.load64_splat(weights + <usize>k * step);
      left = less(left, weight, v128.load(x + <usize>k * stride));
      right = less(right, weight, v128.load(x + <usize>k * stride, 16));
    }
    storeRow(row, f64x2.mul(left, reciprocal), f64x2.mul(right, reciprocal));
  }
}
