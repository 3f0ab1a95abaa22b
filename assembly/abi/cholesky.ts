// The sparse Cholesky factorisation.
import { Arena } from "../arena";
import { Doubles, Ints } from "../arrays";
import { MATRIX_BYTES, Matrix } from "../dense/matrix";
import { factorise, sparseLogDeterminant } from "../sparse/cholesky";
import { Csr } from "../sparse/csr";
import { SparseFactor } from "../sparse/factor";
import { Step, sparseSolve } from "../sparse/solve";
import { firstAsymmetricRow } from "../sparse/symmetry";
import { holdsDoubles, holdsFinite, holdsInts, resultStatus } from "./blocks";
import { abandon, Kind, lookUp, Owned, publish } from "./handles";
import { OwnedMatrix } from "./matrix";
import { check, fail, failure, Status } from "./status";

@unmanaged
class OwnedFactor extends Owned {
  /** The pattern, with the values last given. */
  matrix: Csr;
  factor: SparseFactor;
  isFactored: bool;
}

const view = changetype<Matrix>(memory.data(MATRIX_BYTES));

export function ff_cholesky_analyse(matrixHandle: i32): i32 {
  const source = lookUp<OwnedMatrix>(matrixHandle, Kind.Matrix);
  if (!source || !check(source.csr.rows == source.csr.columns, Status.BadSize)) return failure;
  const arena = Arena.open();
  const owned = arena.record<OwnedFactor>();
  const matrix = source.csr.clone(arena);
  const factor = SparseFactor.create(arena, source.csr);
  if (!matrix || !factor) return abandon(arena);
  owned.matrix = matrix;
  owned.factor = factor;
  owned.isFactored = false;
  return publish(arena, Kind.Factor, owned);
}

export function ff_cholesky_factor(handle: i32, values: Doubles, entries: i32): Status {
  const owned = lookUp<OwnedFactor>(handle, Kind.Factor);
  if (!owned) return failure;
  owned.isFactored = false;
  if (!check(entries == owned.matrix.entries, Status.BadSize) || !holdsFinite(values, entries)) return failure;
  owned.matrix.values.copy(values, entries);
  const row = firstAsymmetricRow(owned.matrix);
  if (row >= 0) return fail(Status.NotSymmetric, row);
  const pivot = factorise(owned.factor, values);
  if (pivot >= 0) return fail(Status.NotPositiveDefinite, pivot);
  owned.isFactored = true;
  return Status.Ok;
}

function factored(handle: i32): SparseFactor | null {
  const owned = lookUp<OwnedFactor>(handle, Kind.Factor);
  return owned && check(owned.isFactored, Status.NotFactored) ? owned.factor : null;
}

function solve(handle: i32, x: Doubles, rows: i32, width: i32, steps: i32): Status {
  const factor = factored(handle);
  if (!factor || !check(rows == factor.analysis.size && width >= 1, Status.BadSize)) return failure;
  if (!holdsFinite(x, <i64>rows * width)) return failure;
  sparseSolve(factor, view.view(x.at(0), rows, width, width), steps);
  return resultStatus(x, rows * width);
}

export function ff_cholesky_solve(handle: i32, x: Doubles, rows: i32, width: i32): Status {
  return solve(handle, x, rows, width, Step.All);
}

export function ff_cholesky_solve_lower(handle: i32, x: Doubles, rows: i32, width: i32): Status {
  return solve(handle, x, rows, width, Step.Permute | Step.Lower);
}

export function ff_cholesky_solve_upper(handle: i32, x: Doubles, rows: i32, width: i32): Status {
  return solve(handle, x, rows, width, Step.Upper | Step.Restore);
}

export function ff_cholesky_log_determinant(handle: i32, out: Doubles): Status {
  const factor = factored(handle);
  if (!factor || !holdsDoubles(out, 1)) return failure;
  out[0] = sparseLogDeterminant(factor);
  return Status.Ok;
}

export function ff_cholesky_order(handle: i32, out: Ints, rows: i32): Status {
  const owned = lookUp<OwnedFactor>(handle, Kind.Factor);
  if (!owned || !check(rows == owned.matrix.rows, Status.BadSize) || !holdsInts(out, rows)) return failure;
  out.copy(owned.factor.analysis.order, rows);
  return Status.Ok;
}

export function ff_cholesky_entries(handle: i32): i32 {
  const owned = lookUp<OwnedFactor>(handle, Kind.Factor);
  return owned ? owned.factor.analysis.factorEntries : failure;
}
