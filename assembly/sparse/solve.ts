// Triangular solves for many right-hand sides. They are copied, a strip at a time, to a compact array that stays in the
// cache whatever the caller's stride. Every column goes through the same operations, wherever it stands.
import { Matrix } from "../dense/matrix";
import { SparseFactor, STRIP } from "./cholesky";
import { gatherPanel, PANEL, PANEL_ROW_BYTES, scatterPanel, substitute } from "./panel";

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

/** One supernode's part of L⁻¹ X, or of L⁻ᵀ X. The strip's rows are `stride` bytes long. */
function solveSupernode(factor: SparseFactor, supernode: i32, stride: usize, lower: bool): void {
  const analysis = factor.analysis;
  const strip = factor.strip.at(0);
  const columns = analysis.width(supernode);
  const last = (columns - 1) & -PANEL;
  for (let done = 0; done <= last; done += PANEL) {
    const column = lower ? done : last - done;
    const width = min(PANEL, columns - column);
    const panel = factor.values.at(analysis.panelStart(supernode, column));
    const block = strip + <usize>(analysis.firstColumn[supernode] + column) * stride;
    const below = panel + <usize>width * PANEL_ROW_BYTES;
    const rows = analysis.rows.from(analysis.rowStart[supernode] + column + width);
    const count = analysis.height(supernode) - column - width;
    if (lower) {
      for (let i = 0; i < width; i++) {
        inline.always(substitute(panel, block, stride, i, 0, i, panel + <usize>i * PANEL_ROW_BYTES, 8));
      }
      for (let at: usize = 0; at < stride; at += PANEL_ROW_BYTES) {
        scatterPanel(width, below, rows, count, block + at, strip + at, stride);
      }
    } else {
      for (let at: usize = 0; at < stride; at += PANEL_ROW_BYTES) {
        gatherPanel(width, below, rows, count, block + at, strip + at, stride);
      }
      for (let i = width - 1; i >= 0; i--) {
        inline.always(substitute(panel, block, stride, i, i + 1, width, panel + <usize>i * 8, PANEL_ROW_BYTES));
      }
    }
  }
}

/** Copies `count` values, which lie `toStep` and `fromStep` bytes apart. */
function copyRow(to: usize, toStep: usize, from: usize, fromStep: usize, count: i32): void {
  if (toStep == fromStep) {
    for (; count >= PANEL; count -= PANEL, to += PANEL_ROW_BYTES, from += PANEL_ROW_BYTES) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
  }
  for (; count > 0; count--, to += toStep, from += fromStep) store<f64>(to, load<f64>(from));
}

function solveStrip(factor: SparseFactor, x: Matrix, first: i32, steps: i32): void {
  const analysis = factor.analysis;
  const strip = factor.strip.at(0);
  const count = min(STRIP, x.columns - first);
  const step = (<usize>x.columnStride) << 3;
  const stride = (<usize>((count + PANEL - 1) & -PANEL)) << 3;
  if (count % PANEL != 0) memory.fill(strip, 0, <usize>analysis.size * stride);
  for (let i = 0; i < analysis.size; i++) {
    const from = x.at(steps & Step.Permute ? analysis.order[i] : i, first);
    inline.always(copyRow(strip + <usize>i * stride, 8, from, step, count));
  }
  if (steps & Step.Lower) for (let s = 0; s < analysis.supernodes; s++) solveSupernode(factor, s, stride, true);
  if (steps & Step.Upper) for (let s = analysis.supernodes - 1; s >= 0; s--) solveSupernode(factor, s, stride, false);
  for (let i = 0; i < analysis.size; i++) {
    const to = x.at(steps & Step.Restore ? analysis.order[i] : i, first);
    inline.always(copyRow(to, step, strip + <usize>i * stride, 8, count));
  }
}

/** Applies the chosen steps of A⁻¹ = Pᵀ L⁻ᵀ L⁻¹ P to X in place. X is an f64 view of any layout. Allocates nothing. */
export function sparseSolve(factor: SparseFactor, x: Matrix, steps: i32): void {
  for (let first = 0; first < x.columns; first += STRIP) solveStrip(factor, x, first, steps);
}
