import { Csr } from "./csr";
import { hasLowerEntries } from "./graph";

/** How far A[i, j] and A[j, i] may differ, as a share of √(A[i, i] A[j, j]). It allows for rounding only. */
const TOLERANCE: f64 = 1e-10;

function valueAt(matrix: Csr, row: i32, column: i32): f64 {
  const entry = matrix.find(row, column);
  return entry < 0 ? 0 : matrix.values[entry];
}

function hasUpperEntries(matrix: Csr): bool {
  for (let row = 0; row < matrix.rows; row++) {
    const end = matrix.rowStart[row + 1];
    if (end > matrix.rowStart[row] && matrix.columnIndex[end - 1] > row) return true;
  }
  return false;
}

/** The first row of a square matrix that differs from its column, or -1. A single triangle counts as symmetric. */
export function firstAsymmetricRow(matrix: Csr): i32 {
  if (!hasLowerEntries(matrix) || !hasUpperEntries(matrix)) return -1;
  for (let row = 0; row < matrix.rows; row++) {
    for (let entry = matrix.rowStart[row], end = matrix.rowStart[row + 1]; entry < end; entry++) {
      const column = matrix.columnIndex[entry];
      const difference = Math.abs(matrix.values[entry] - valueAt(matrix, column, row));
      if (difference == 0) continue;
      const scale =
        Math.sqrt(Math.abs(valueAt(matrix, row, row))) * Math.sqrt(Math.abs(valueAt(matrix, column, column)));
      if (difference > TOLERANCE * scale) return row;
    }
  }
  return -1;
}
