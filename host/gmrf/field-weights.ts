// The weights ω of a mesh's basis functions that best give a gridded field: (Hᵀ W H + λ G) ω = Hᵀ W f.
import type { Core } from "../core/core.ts";
import { Matrix } from "../core/matrix.ts";
import type { Csr } from "../geo/types.ts";
import { refuse } from "./arguments.ts";
import { analysisHandle } from "./sparse-cholesky.ts";
import { SparseMatrix, transposeCsr } from "./sparse-matrix.ts";

/** The trace of λ G over that of Hᵀ W H. It settles nodes that no cell sees, and barely moves the others. */
const SMOOTHING = 1e-5;

function trace({ rowStart, columnIndex, values, rows }: Csr): number {
  let sum = 0;
  for (let row = 0; row < rows; row++) sum += values[columnIndex.indexOf(row, rowStart[row])];
  return sum;
}

/** left right + factor plus, which must be symmetric. */
function symmetricSum(left: Csr, right: Csr, factor: number, plus: Csr): Csr {
  const rowStart = new Int32Array(left.rows + 1);
  const columns: number[] = [];
  const sums: number[] = [];
  const place = new Int32Array(left.rows).fill(-1);
  for (let row = 0; row < left.rows; row++) {
    const addRow = (weight: number, matrix: Csr, from: number) => {
      for (let entry = matrix.rowStart[from]; entry < matrix.rowStart[from + 1]; entry++) {
        const column = matrix.columnIndex[entry];
        if (place[column] < rowStart[row]) {
          place[column] = columns.push(column) - 1;
          sums.push(0);
        }
        sums[place[column]] += weight * matrix.values[entry];
      }
    };
    addRow(factor, plus, row);
    for (let entry = left.rowStart[row]; entry < left.rowStart[row + 1]; entry++) {
      addRow(left.values[entry], right, left.columnIndex[entry]);
    }
    rowStart[row + 1] = columns.length;
  }
  return transposeCsr({ ...plus, rowStart, columnIndex: Int32Array.from(columns), values: Float64Array.from(sums) });
}

/** A x, which lasts until the core's current scope ends. */
export function sparseProduct(matrix: Csr, x: Matrix): Matrix {
  const product = Matrix.empty(x.core, matrix.rows, x.columns);
  const inCore = new SparseMatrix(x.core, matrix);
  inCore.multiply(product, x);
  inCore.dispose();
  return product;
}

export interface GriddedField {
  /** Cells x nodes: the mean of each basis function over each cell. */
  basis: Csr;
  /** How much each cell counts, such as its area. Only their ratios matter. */
  cellWeights: Float64Array;
  /** Months x cells. */
  flux: Float64Array | Float32Array;
  months: number;
}

/** The weights, nodes x months, which last until the core's current scope ends. */
export function fieldWeights(core: Core, action: string, field: GriddedField, stiffness: Csr): Matrix {
  const { basis, cellWeights, flux, months } = field;
  const transposed = transposeCsr(basis);
  const weighed = {
    ...transposed,
    values: transposed.values.map((value, i) => value * cellWeights[transposed.columnIndex[i]]),
  };
  const seen = weighed.values.reduce((sum, value, i) => sum + value * transposed.values[i], 0);
  if (!(seen > 0)) refuse(action, "no cell with a weight meets a basis function");
  const normal = symmetricSum(weighed, basis, (SMOOTHING * seen) / trace(stiffness), stiffness);
  const out = core.scope(() => sparseProduct(weighed, Matrix.from(core, flux, months).t.clone("f64")).toArray());
  const factor = analysisHandle(core, action, normal);
  try {
    factor.call(action, "ff_cholesky_factor", normal.values, normal.values.length);
    factor.call(action, "ff_cholesky_solve", { out }, normal.rows, months);
  } finally {
    factor.dispose();
  }
  return Matrix.from(core, out, normal.rows);
}
