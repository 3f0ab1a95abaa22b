// Autoregressions and random numbers, which need no handle.
import { Doubles } from "../arrays";
import { MATRIX_BYTES, Matrix } from "../dense/matrix";
import { Autoregression, autoregression } from "../gmrf/autoregression";
import { Distribution, fillRandom } from "../random";
import { holdsDoubles } from "./blocks";
import { check, failure, Status } from "./status";

const view = changetype<Matrix>(memory.data(MATRIX_BYTES));

/** The process with these coefficients, valid until the next call, or null after recording why there is none. */
export function stationary(a: f64, b: f64): Autoregression | null {
  if (!check(isFinite(a) && isFinite(b), Status.NotFinite)) return null;
  const time = autoregression(a, b);
  check(time != null, Status.NotStationary);
  return time;
}

export function ff_temporal_covariances(a: f64, b: f64, out: Doubles, count: i32): Status {
  const time = stationary(a, b);
  if (!time || !holdsDoubles(out, count)) return failure;
  time.covariances(out, count);
  return Status.Ok;
}

export function ff_temporal_precision(a: f64, b: f64, out: Doubles, months: i32): Status {
  const time = stationary(a, b);
  if (!time || !check(months >= 1, Status.BadSize) || !holdsDoubles(out, <i64>months * months)) return failure;
  for (let row = 0; row < months; row++) {
    for (let column = 0; column < months; column++) out[row * months + column] = time.precision(months, row, column);
  }
  return Status.Ok;
}

export function ff_temporal_range(a: f64, b: f64, out: Doubles): Status {
  const time = stationary(a, b);
  if (!time || !holdsDoubles(out, 1)) return failure;
  out[0] = time.range();
  return Status.Ok;
}

export function isStream(seed: f64, stream: f64): bool {
  return check(F64.isSafeInteger(seed) && F64.isSafeInteger(stream), Status.BadParameter);
}

function fill(out: Doubles, count: i32, distribution: Distribution, seed: f64, stream: f64): Status {
  if (!holdsDoubles(out, count) || !isStream(seed, stream)) return failure;
  fillRandom(view.view(out.at(0), count, 1, 1), distribution, seed, stream);
  return Status.Ok;
}

export function ff_random_signs(out: Doubles, count: i32, seed: f64, stream: f64): Status {
  return fill(out, count, Distribution.Rademacher, seed, stream);
}

export function ff_random_normals(out: Doubles, count: i32, seed: f64, stream: f64): Status {
  return fill(out, count, Distribution.Normal, seed, stream);
}
