// Triangular solves for many right-hand sides. They are copied, a strip at a time, into planes of four columns, which
// stay in the cache whatever the caller's stride. Every column goes through the same operations, wherever it stands.
import { Ints } from "../arrays";
import { Matrix } from "../dense/matrix";
import { SparseFactor, STRIP } from "./factor";
import { gather, PANEL, ROW_BYTES, scatter, substitute } from "./panel";

/** The steps of a solve, to be joined with `|`. They run in this order. */
export enum Step {
  /** B is in the matrix's own order, not the factor's. */
  Permute = 1,
  Lower = 2,
  Upper = 4,
  /** X is wanted in the matrix's own order. */
  Restore = 8,
  All = 15,
}

/** One panel's part of L⁻¹ X, or of L⁻ᵀ X, in the planes before `end`. `rows` lists the panel's `height` rows. */
function solvePanel(
  width: i32,
  lower: bool,
  factor: SparseFactor,
  panel: usize,
  rows: Ints,
  height: i32,
  end: usize,
): void {
  const own = <usize>rows[0] * ROW_BYTES;
  const below = panel + <usize>width * ROW_BYTES;
  const step = factor.planeBytes;
  if (lower) {
    for (let x = factor.strip; x < end; x += step) inline.always(substitute(width, false, panel, x + own));
    for (let x = factor.strip; x < end; x += step) {
      inline.always(scatter(width, below, rows.from(width), height - width, x + own, x));
    }
  } else {
    for (let x = factor.strip; x < end; x += step) {
      inline.always(gather(width, below, rows.from(width), height - width, x + own, x));
    }
    for (let x = factor.strip; x < end; x += step) inline.always(substitute(width, true, panel, x + own));
  }
}

function solveAnyPanel(factor: SparseFactor, supernode: i32, column: i32, lower: bool, end: usize): void {
  const analysis = factor.analysis;
  const width = analysis.width(supernode) - column;
  const height = analysis.height(supernode) - column;
  const panel = factor.values.at(analysis.panelStart(supernode, column));
  const rows = analysis.rows.from(analysis.rowStart[supernode] + column);
  if (width >= 4) inline.always(solvePanel(4, lower, factor, panel, rows, height, end));
  else if (width == 3) inline.always(solvePanel(3, lower, factor, panel, rows, height, end));
  else if (width == 2) inline.always(solvePanel(2, lower, factor, panel, rows, height, end));
  else inline.always(solvePanel(1, lower, factor, panel, rows, height, end));
}

function sweep(factor: SparseFactor, lower: bool, end: usize): void {
  const supernodes = factor.analysis.supernodes;
  for (let i = 0; i < supernodes; i++) {
    const supernode = lower ? i : supernodes - 1 - i;
    const last = (factor.analysis.width(supernode) - 1) & -PANEL;
    for (let done = 0; done <= last; done += PANEL)
      solveAnyPanel(factor, supernode, lower ? done : last - done, lower, end);
  }
}

/** Copies `count` columns of X, from `first`, into the planes or back. Unused columns of the last plane become 0. */
function copyStrip(factor: SparseFactor, x: Matrix, first: i32, count: i32, permute: bool, back: bool): void {
  const order = factor.analysis.order;
  const planeBytes = factor.planeBytes;
  const step = (<usize>x.columnStride) << 3;
  const origin = x.at(0, first);
  const rowBytes = (<usize>x.rowStride) << 3;
  const adjacent = step == 8 ? count & -PANEL : 0;
  for (let i = 0, size = x.rows; i < size; i++) {
    let outer = origin + <usize>(permute ? order[i] : i) * rowBytes;
    let inner = factor.strip + <usize>i * ROW_BYTES;
    for (let column = 0; column < adjacent; column += PANEL, outer += ROW_BYTES, inner += planeBytes) {
      v128.store(back ? outer : inner, v128.load(back ? inner : outer));
      v128.store(back ? outer : inner, v128.load(back ? inner : outer, 16), 16);
    }
    for (let column = adjacent; column < count; column += PANEL, inner += planeBytes) {
      for (let k = 0; k < PANEL; k++, outer += step) {
        if (!back) store<f64>(inner + 8 * k, column + k < count ? load<f64>(outer) : 0);
        else if (column + k < count) store<f64>(outer, load<f64>(inner + 8 * k));
      }
    }
  }
}

function solveStrip(factor: SparseFactor, x: Matrix, first: i32, steps: i32): void {
  const count = min(STRIP, x.columns - first);
  const end = factor.strip + <usize>((count + PANEL - 1) / PANEL) * factor.planeBytes;
  inline.always(copyStrip(factor, x, first, count, (steps & Step.Permute) != 0, false));
  if (steps & Step.Lower) sweep(factor, true, end);
  if (steps & Step.Upper) sweep(factor, false, end);
  inline.always(copyStrip(factor, x, first, count, (steps & Step.Restore) != 0, true));
}

/** Applies the chosen steps of A⁻¹ = Pᵀ L⁻ᵀ L⁻¹ P to X in place. X is an f64 view of any layout. Allocates nothing. */
export function sparseSolve(factor: SparseFactor, x: Matrix, steps: i32): void {
  for (let first = 0; first < x.columns; first += STRIP) solveStrip(factor, x, first, steps);
}
