// C += alpha A B, on packed panels (Goto and van de Geijn, 2008). Each entry of C is summed in runs of DEPTH terms,
// so its bits do not depend on where it lies in C or on C's shape.
import { pack } from "./copy";
import { addTile, TILE_BYTES, TILE_ROWS } from "./kernel";
import { MATRIX_BYTES, Matrix } from "./matrix";

/** Adds to C. Without it C is overwritten. */
export const ACCUMULATE = 1;
/** Multiplies in f32. Runs are still added in C's own precision. An f32 C implies it. */
export const SINGLE = 2;
/** Only the lower triangle of a row-major C is needed; what lies above it is left arbitrary. */
export const LOWER = 4;

/** The most terms in a run. One panel of A and one of B then fill half of a 32 kB cache. */
export const DEPTH = 256;
const BLOCK_ROWS = 768;
/** Panels of B in a block, which stays in the second-level cache. */
const BLOCK_PANELS = 32;

const PACKED_A = memory.data(BLOCK_ROWS * DEPTH * 8, 16);
const PACKED_B = memory.data(BLOCK_PANELS * DEPTH * TILE_BYTES, 16);
const EDGE = memory.data(TILE_ROWS * 64, 16);
const part = changetype<Matrix>(memory.data(MATRIX_BYTES));
const target = changetype<Matrix>(memory.data(MATRIX_BYTES));

function moveEdge<C>(to: usize, toStep: usize, from: usize, fromStep: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      store<C>(to + i * toStep + j * sizeof<C>(), load<C>(from + i * fromStep + j * sizeof<C>()));
    }
  }
}

/** Adds alpha PACKED_A b to `c`, leaving out tiles that lie more than `above` columns past the diagonal. */
function addTiles<T, C>(c: Matrix, b: usize, panelBytes: usize, depth: i32, alpha: f64, above: i32): void {
  const lanes = TILE_BYTES / <i32>sizeof<T>();
  const step = <usize>c.rowStride * sizeof<C>();
  for (let i = 0; i < c.rows; i += TILE_ROWS) {
    const a = PACKED_A + i * depth * sizeof<T>();
    const rows = min(TILE_ROWS, c.rows - i);
    const end = min(c.columns, i + TILE_ROWS + above);
    let panel = b;
    let tile = c.at(i, 0);
    for (let j = 0; j < end; j += lanes, panel += panelBytes, tile += lanes * sizeof<C>()) {
      const columns = min(lanes, c.columns - j);
      if (rows == TILE_ROWS && columns == lanes) {
        addTile<T, C>(tile, step, a, panel, depth, alpha);
      } else {
        moveEdge<C>(EDGE, 64, tile, step, rows, columns);
        addTile<T, C>(EDGE, 64, a, panel, depth, alpha);
        moveEdge<C>(tile, step, EDGE, 64, rows, columns);
      }
    }
  }
}

function addProduct<T, C>(c: Matrix, a: Matrix, b: Matrix, alpha: f64, lower: bool): void {
  const lanes = TILE_BYTES / <i32>sizeof<T>();
  for (let i = 0; i < c.rows; i += BLOCK_ROWS) {
    const rows = min(BLOCK_ROWS, c.rows - i);
    const end = lower ? min(c.columns, i + rows) : c.columns;
    for (let k = 0; k < a.columns; k += DEPTH) {
      const depth = min(DEPTH, a.columns - k);
      pack<T>(PACKED_A, part.block(a, i, k, rows, depth).transpose(), TILE_ROWS);
      for (let j = 0; j < end; j += BLOCK_PANELS * lanes) {
        const columns = min(BLOCK_PANELS * lanes, end - j);
        pack<T>(PACKED_B, part.block(b, k, j, depth, columns), lanes);
        target.block(c, i, j, rows, columns);
        addTiles<T, C>(target, PACKED_B, depth * TILE_BYTES, depth, alpha, lower ? i - j : columns);
      }
    }
  }
}

/** Sets a row-major matrix to zero. */
export function clear(c: Matrix): void {
  const rowBytes = <usize>c.columns * c.size;
  if (c.rowStride == c.columns) memory.fill(c.data, 0, rowBytes * c.rows);
  else for (let i = 0; i < c.rows; i++) memory.fill(c.at(i, 0), 0, rowBytes);
}

/** C = alpha A B, under `flags`. The three are distinct views of any layout and precision. Allocates nothing. */
export function multiply(c: Matrix, a: Matrix, b: Matrix, alpha: f64, flags: i32): void {
  if (c.columnStride != 1) {
    multiply(c.transpose(), b.transpose(), a.transpose(), alpha, flags & ~LOWER);
    a.transpose();
    b.transpose();
    c.transpose();
    return;
  }
  if (!(flags & ACCUMULATE)) clear(c);
  const lower = (flags & LOWER) != 0;
  if (c.size == 4) addProduct<f32, f32>(c, a, b, alpha, lower);
  else if (flags & SINGLE) addProduct<f32, f64>(c, a, b, alpha, lower);
  else addProduct<f64, f64>(c, a, b, alpha, lower);
}

/**
 * C += A B, for a row-major f64 C, at most DEPTH columns of A, and B already in panels of T, `panelBytes` apart. Entries
 * more than `above` columns past the diagonal may be left out.
 */
export function multiplyPacked<T>(c: Matrix, a: Matrix, b: usize, panelBytes: usize, above: i32): void {
  const lanes = TILE_BYTES / <i32>sizeof<T>();
  for (let i = 0; i < c.rows; i += BLOCK_ROWS) {
    const rows = min(BLOCK_ROWS, c.rows - i);
    pack<T>(PACKED_A, part.block(a, i, 0, rows, a.columns).transpose(), TILE_ROWS);
    for (let j = 0; j < c.columns; j += BLOCK_PANELS * lanes) {
      target.block(c, i, j, rows, min(BLOCK_PANELS * lanes, c.columns - j));
      addTiles<T, f64>(target, b + (j / lanes) * panelBytes, panelBytes, a.columns, 1, above + i - j);
    }
  }
}
