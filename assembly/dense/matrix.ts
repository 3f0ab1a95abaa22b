/** A strided view of f32 or f64 values. One of the two strides, which count elements, is 1. */
@unmanaged
export class Matrix {
  data: usize;
  rows: i32;
  columns: i32;
  rowStride: i32;
  columnStride: i32;
  /** Bytes in an element: 4 or 8. */
  size: i32;

  /** The address of an element. */
  @inline
  at(row: i32, column: i32): usize {
    return this.data + <usize>(row * this.rowStride + column * this.columnStride) * <usize>this.size;
  }

  /** Makes this a row-major f64 view. */
  @inline
  view(data: usize, rows: i32, columns: i32, rowStride: i32): Matrix {
    this.data = data;
    this.rows = rows;
    this.columns = columns;
    this.rowStride = rowStride;
    this.columnStride = 1;
    this.size = 8;
    return this;
  }

  /** Makes this a view of part of `whole`. */
  @inline
  block(whole: Matrix, row: i32, column: i32, rows: i32, columns: i32): Matrix {
    this.data = whole.at(row, column);
    this.rows = rows;
    this.columns = columns;
    this.rowStride = whole.rowStride;
    this.columnStride = whole.columnStride;
    this.size = whole.size;
    return this;
  }

  /** Swaps this view's rows and columns. */
  @inline
  transpose(): Matrix {
    const rows = this.rows;
    const rowStride = this.rowStride;
    this.rows = this.columns;
    this.rowStride = this.columnStride;
    this.columns = rows;
    this.columnStride = rowStride;
    return this;
  }
}

/** Bytes in a Matrix. `changetype<Matrix>(memory.data(MATRIX_BYTES))` makes a static one. */
export const MATRIX_BYTES = 24;
