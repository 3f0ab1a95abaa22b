// Old adjoint states are smooth and much alike, so a few basis states carry hundreds of them.
import type { Core } from "../../core/core.ts";
import { Matrix } from "../../core/matrix.ts";

/** Member i's state is Σ_j coefficients[i][j] states[j]. */
export interface Basis {
  states: Float32Array[];
  coefficients: Float64Array[];
}

/** The root-mean-square error over all boxes that one compression may add to a state, as a share of well-mixed. */
const TOLERANCE = 2e-4;

function stack(core: Core, rows: (Float32Array | Float64Array)[], precision: "f32" | "f64"): Matrix {
  const matrix = Matrix.empty(core, rows.length, rows[0].length, precision);
  for (const [i, row] of rows.entries()) matrix.values().set(row, i * row.length);
  return matrix;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Passes each combination of `vectors` to `use`, as a view that lasts only for that call. */
export function combine(
  core: Core,
  coefficients: Float64Array[],
  vectors: Float32Array[],
  use: (combination: Float32Array, index: number) => void,
): void {
  if (coefficients.length === 0) return;
  core.scope(() => {
    const product = Matrix.empty(core, coefficients.length, vectors[0].length, "f32");
    product.multiply(stack(core, coefficients, "f32"), stack(core, vectors, "f32"));
    for (let i = 0; i < coefficients.length; i++) use(product.rowRange(i, 1).values() as Float32Array, i);
  });
}

/** The mean products of all pairs of states. */
function gramOf(core: Core, states: Float32Array[]): Float64Array[] {
  const count = states.length;
  const lower = core.scope(() => {
    const stacked = stack(core, states, "f32");
    const options = { alpha: 1 / stacked.columns, lower: true };
    return Matrix.zeros(core, count, count).multiply(stacked, stacked.t, options).toArray();
  });
  return states.map((_, i) => Float64Array.from(states, (_, j) => lower[Math.max(i, j) * count + Math.min(i, j)]));
}

/** Adds `joining` as members, and keeps the fewest states that carry all: Gram-Schmidt on the worst member first. */
export function extendBasis(core: Core, basis: Basis, joining: Float32Array[]): Basis {
  const states = [...basis.states, ...joining];
  const residuals = Array.from({ length: basis.coefficients.length + joining.length }, (_, i) => {
    const residual = new Float64Array(states.length);
    if (i < basis.coefficients.length) residual.set(basis.coefficients[i]);
    else residual[basis.states.length + i - basis.coefficients.length] = 1;
    return residual;
  });
  if (residuals.length === 0) return { states: [], coefficients: [] };
  const gram = gramOf(core, states);
  const timesGram = (vector: Float64Array): Float64Array => Float64Array.from(gram, (row) => dot(row, vector));
  const squares = residuals.map((residual) => dot(residual, timesGram(residual)));
  const directions: Float64Array[] = [];
  const coefficients: number[][] = residuals.map(() => []);
  while (directions.length < states.length) {
    const worst = squares.reduce((best, square, i) => (square > squares[best] ? i : best), 0);
    if (directions.length > 0 && squares[worst] <= TOLERANCE * TOLERANCE) break;
    const norm = Math.max(Math.sqrt(Math.abs(dot(residuals[worst], timesGram(residuals[worst])))), TOLERANCE);
    const direction = residuals[worst].map((value) => value / norm);
    const dual = timesGram(direction);
    directions.push(direction);
    residuals.forEach((residual, i) => {
      const part = dot(residual, dual);
      for (let j = 0; j < residual.length; j++) residual[j] -= part * direction[j];
      squares[i] -= part * part;
      coefficients[i].push(part);
    });
  }
  const kept: Float32Array[] = [];
  combine(core, directions, states, (state) => kept.push(state.slice()));
  return { states: kept, coefficients: coefficients.map((parts) => Float64Array.from(parts)) };
}
