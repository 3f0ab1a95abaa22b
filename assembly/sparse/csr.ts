import { Arena } from "../arena";
import { Doubles, Ints } from "../arrays";
import { Matrix } from "../dense/matrix";

/** A sparse matrix by rows, with ascending columns in each row. It does not own its arrays. */
@unmanaged
export class Csr {
  rows: i32;
  columns: i32;
  rowStart: Ints;
  columnIndex: Ints;
  values: Doubles;

  @inline
  get entries(): i32 {
    return this.rowStart[this.rows];
  }

  @inline
  view(rows: i32, columns: i32, rowStart: Ints, columnIndex: Ints, values: Doubles): Csr {
    this.rows = rows;
    this.columns = columns;
    this.rowStart = rowStart;
    this.columnIndex = columnIndex;
    this.values = values;
    return this;
  }

  copyTo(rowStart: Ints, columnIndex: Ints, values: Doubles): void {
    rowStart.copy(this.rowStart, this.rows + 1);
    columnIndex.copy(this.columnIndex, this.entries);
    values.copy(this.values, this.entries);
  }

  /** A copy that lives in `arena`. Null without memory. */
  clone(arena: Arena): Csr | null {
    const copy = arena.record<Csr>();
    const rowStart = arena.ints(this.rows + 1);
    const columnIndex = arena.ints(this.entries);
    const values = arena.doubles(this.entries);
    if (arena.failed) return null;
    this.copyTo(rowStart, columnIndex, values);
    return copy.view(this.rows, this.columns, rowStart, columnIndex, values);
  }

  /** The number of the entry at a row and column, or -1 if there is none. */
  find(row: i32, column: i32): i32 {
    let low = this.rowStart[row];
    let high = this.rowStart[row + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.columnIndex[middle];
      if (found == column) return middle;
      if (found < column) low = middle + 1;
      else high = middle;
    }
    return -1;
  }
}

/** Y = A X, or Y += A X. X and Y are row-major f64 and do not overlap. Every column is summed in the same order. */
export function sparseMultiply(y: Matrix, a: Csr, x: Matrix, accumulate: bool): void {
  const stride = (<usize>x.rowStride) << 3;
  const bytes = (<usize>x.columns) << 3;
  const columnIndex = a.columnIndex;
  const values = a.values;
  for (let row = 0; row < a.rows; row++) {
    const first = a.rowStart[row];
    const end = a.rowStart[row + 1];
    const target = y.at(row, 0);
    if (!accumulate) memory.fill(target, 0, bytes);
    if (first == end) continue;
    let offset: usize = 0;
    for (; offset + 64 <= bytes; offset += 64) {
      const to = target + offset;
      const strip = x.data + offset;
      let s0 = v128.load(to);
      let s1 = v128.load(to, 16);
      let s2 = v128.load(to, 32);
      let s3 = v128.load(to, 48);
      for (let entry = first; entry < end; entry++) {
        const weight = v128.load64_splat(values.at(entry));
        const from = strip + <usize>columnIndex[entry] * stride;
        s0 = f64x2.add(s0, f64x2.mul(weight, v128.load(from)));
        s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(from, 16)));
        s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(from, 32)));
        s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(from, 48)));
      }
      v128.store(to, s0);
      v128.store(to, s1, 16);
      v128.store(to, s2, 32);
      v128.store(to, s3, 48);
    }
    for (; offset < bytes; offset += 8) {
      const strip = x.data + offset;
      let sum = load<f64>(target + offset);
      for (let entry = first; entry < end; entry++) {
        sum += values[entry] * load<f64>(strip + <usize>columnIndex[entry] * stride);
      }
      store<f64>(target + offset, sum);
    }
  }
}
