// The separable field with precision Q_T ⊗ Q_S. One field is a row-major months x nodes matrix X, so the node runs
// fastest, and (A ⊗ B) vec X is A X Bᵀ: the two factors are applied in turn and the product is never formed.
// With Q_T = Wᵀ W, row t of W X is the error of month t's prediction over its standard deviation.
import { MATRIX_BYTES, Matrix } from "../dense/matrix";
import { Distribution, fillRandom } from "../random";
import { Autoregression, SEASON } from "./autoregression";
import { Matern } from "./matern";

const view = changetype<Matrix>(memory.data(MATRIX_BYTES));

/** Row `to` of X becomes `keep` times itself plus `weight` times row `from`. */
function combineRows(x: Matrix, to: i32, keep: f64, from: i32, weight: f64): void {
  const keeps = f64x2.splat(keep);
  const weights = f64x2.splat(weight);
  const end = x.at(to, x.columns);
  let source = x.at(from, 0);
  let target = x.at(to, 0);
  for (; target + 16 <= end; target += 16, source += 16) {
    v128.store(target, f64x2.add(f64x2.mul(keeps, v128.load(target)), f64x2.mul(weights, v128.load(source))));
  }
  if (target < end) store<f64>(target, keep * load<f64>(target) + weight * load<f64>(source));
}

function scaleMonths(time: Autoregression, x: Matrix, inverse: bool): void {
  for (let month = 0; month < x.rows; month++) {
    const sd = Math.sqrt(time.variance(month));
    if (sd != 1) combineRows(x, month, inverse ? sd : 1 / sd, month, 0);
  }
}

/** X = W X, Wᵀ X, W⁻¹ X or W⁻ᵀ X, in place, for row-major f64 with a row for each month. */
function filter(time: Autoregression, x: Matrix, inverse: bool, transposed: bool): void {
  const forwards = inverse != transposed;
  if (forwards) scaleMonths(time, x, inverse);
  for (let done = 0; done < x.rows; done++) {
    const month = forwards ? done : x.rows - 1 - done;
    for (let lag = min(month, SEASON); lag > 0; lag--) {
      const weight = inverse ? time.weight(month, lag) : -time.weight(month, lag);
      if (weight == 0) continue;
      if (transposed) combineRows(x, month - lag, 1, month, weight);
      else combineRows(x, month, 1, month - lag, weight);
    }
  }
  if (!forwards) scaleMonths(time, x, inverse);
}

function byNode(x: Matrix): Matrix {
  return view.block(x, 0, 0, x.rows, x.columns).transpose();
}

/** x = (Q_T ⊗ Q_S) x. */
export function kroneckerMultiply(time: Autoregression, space: Matern, x: Matrix): void {
  filter(time, x, false, false);
  filter(time, x, false, true);
  space.applyPrecision(byNode(x));
}

/** x = (Q_T ⊗ Q_S)⁻¹ x, the product with the covariance. */
export function kroneckerSolve(time: Autoregression, space: Matern, x: Matrix): void {
  filter(time, x, true, true);
  filter(time, x, true, false);
  space.applyCovariance(byNode(x));
}

/** Overwrites X with a draw of the field, from one stream of normals. X is contiguous. */
export function kroneckerSample(time: Autoregression, space: Matern, x: Matrix, seed: f64, stream: f64): void {
  fillRandom(view.view(x.data, x.rows * x.columns, 1, 1), Distribution.Normal, seed, stream);
  filter(time, x, true, false);
  space.colour(byNode(x));
}

/** log det (Q_T ⊗ Q_S). */
export function kroneckerLogDeterminant(time: Autoregression, space: Matern, months: i32): f64 {
  return space.nodes * time.logDeterminant(months) + months * space.logDeterminant();
}
