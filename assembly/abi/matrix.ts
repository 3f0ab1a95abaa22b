// Sparse matrices. Each is checked once and copied, so nothing that the caller does later can make it malformed.
import { Arena } from "../arena";
import { Doubles, Ints } from "../arrays";
import { MATRIX_BYTES, Matrix } from "../dense/matrix";
import { Csr, sparseMultiply } from "../sparse/csr";
import { holdsDoubles, holdsFinite, holdsInts, resultStatus } from "./blocks";
import { abandon, Kind, lookUp, Owned, publish } from "./handles";
import { check, fail, failure, Status } from "./status";

@unmanaged
export class OwnedMatrix extends Owned {
  csr: Csr;
}

const given = changetype<Csr>(memory.data(offsetof<Csr>()));
const source = changetype<Matrix>(memory.data(MATRIX_BYTES));
const target = changetype<Matrix>(memory.data(MATRIX_BYTES));

/** The first row that breaks the rules of the format, or -1. */
function firstBadRow(matrix: Csr, entries: i32): i32 {
  if (matrix.rowStart[0] != 0) return 0;
  for (let row = 0; row < matrix.rows; row++) {
    const end = matrix.rowStart[row + 1];
    if (end < matrix.rowStart[row] || end > entries) return row;
    let previous = -1;
    for (let entry = matrix.rowStart[row]; entry < end; entry++) {
      const column = matrix.columnIndex[entry];
      if (column <= previous || column >= matrix.columns) return row;
      previous = column;
    }
  }
  return matrix.entries == entries ? -1 : matrix.rows - 1;
}

export function ff_matrix_create(
  rows: i32,
  columns: i32,
  entries: i32,
  rowStart: Ints,
  columnIndex: Ints,
  values: Doubles,
): i32 {
  if (rows < 1 || columns < 1) return fail(Status.BadSize);
  if (!holdsInts(rowStart, <i64>rows + 1) || !holdsInts(columnIndex, entries) || !holdsFinite(values, entries))
    return failure;
  const badRow = firstBadRow(given.view(rows, columns, rowStart, columnIndex, values), entries);
  if (badRow >= 0) return fail(Status.BadPattern, badRow);
  const arena = Arena.open();
  const matrix = arena.record<OwnedMatrix>();
  const csr = given.clone(arena);
  if (!csr) return abandon(arena);
  matrix.csr = csr;
  return publish(arena, Kind.Matrix, matrix);
}

export function ff_matrix_multiply(handle: i32, y: Doubles, x: Doubles, rows: i32, width: i32): Status {
  const matrix = lookUp<OwnedMatrix>(handle, Kind.Matrix);
  if (!matrix) return failure;
  const csr = matrix.csr;
  if (!check(rows == csr.columns && width >= 1, Status.BadSize)) return failure;
  if (!holdsDoubles(y, <i64>csr.rows * width) || !holdsFinite(x, <i64>rows * width)) return failure;
  if (y.at(0) < x.at(rows * width) && x.at(0) < y.at(csr.rows * width)) return fail(Status.BadPointer);
  sparseMultiply(target.view(y.at(0), csr.rows, width, width), csr, source.view(x.at(0), rows, width, width), false);
  return resultStatus(y, csr.rows * width);
}
