// The stationary process x[t] = a x[t-1] + b x[t-12] + noise of variance 1. With b = 0 it is an AR(1), and with a = 0 too
// it is white. Running Levinson's recursion backwards gives the best prediction of a month from the 0 to 12 before it.
// Those predictions test stationarity and are the rows of W in the precision Q = Wᵀ W, so all else follows from them.
import { Doubles } from "../arrays";

export const SEASON = 12;
/** The correlation that defines a range. */
const RANGE_CORRELATION: f64 = 0.1;
/** Months past which a range is reported as infinite. */
const LONGEST_RANGE = 100_000_000;

@unmanaged
export class Autoregression {
  /** A 13 x 13 table: row m has the prediction from m months, with its error's variance in place of lag 0. */
  @inline
  private row(known: i32): Doubles {
    return changetype<Doubles>(this).from(min(known, SEASON) * (SEASON + 1));
  }

  /** The weight of x[month - lag] in the prediction of x[month] from all earlier ones. 1 <= lag <= min(month, 12). */
  @inline
  weight(month: i32, lag: i32): f64 {
    return this.row(month)[lag];
  }

  /** The variance of that prediction's error. */
  @inline
  variance(month: i32): f64 {
    return this.row(month)[0];
  }

  /** The weight of x[month - lag] in that error. 0 <= lag <= min(month, 12). */
  @inline
  private whitening(month: i32, lag: i32): f64 {
    return lag == 0 ? 1 : -this.weight(month, lag);
  }

  /** Returns false, and leaves the table unusable, unless the process is stationary. */
  define(a: f64, b: f64): bool {
    const full = this.row(SEASON);
    full.clear(SEASON + 1);
    full[0] = 1;
    full[1] = a;
    full[SEASON] = b;
    // On this line the process has a root at 1 or -1, which rounding in the recursion could hide.
    if (!(Math.abs(a) + b < 1)) return false;
    for (let known = SEASON; known > 0; known--) {
      const longer = this.row(known);
      const shorter = this.row(known - 1);
      const reflection = longer[known];
      if (!(Math.abs(reflection) < 1)) return false;
      const kept = (1 - reflection) * (1 + reflection);
      shorter[0] = longer[0] / kept;
      for (let lag = 1; lag < known; lag++) shorter[lag] = (longer[lag] + reflection * longer[known - lag]) / kept;
    }
    return true;
  }

  /** Writes the covariances at lags 0 to count - 1, which solve the Yule-Walker equations. */
  covariances(out: Doubles, count: i32): void {
    for (let month = 0; month < count; month++) {
      let sum = month == 0 ? this.variance(0) : 0;
      for (let lag = min(month, SEASON); lag > 0; lag--) sum += this.weight(month, lag) * out[month - lag];
      out[month] = sum;
    }
  }

  /** log det Q, for a run of `months`. */
  logDeterminant(months: i32): f64 {
    let sum: f64 = 0;
    for (let month = min(months, SEASON) - 1; month >= 0; month--) sum -= NativeMath.log(this.variance(month));
    return sum;
  }

  /** Q[row, column], for a run of `months`. */
  precision(months: i32, row: i32, column: i32): f64 {
    let sum: f64 = 0;
    for (let month = max(row, column); month < months && month <= min(row, column) + SEASON; month++) {
      sum += (this.whitening(month, month - row) * this.whitening(month, month - column)) / this.variance(month);
    }
    return sum;
  }

  /** tr(Q S), for a symmetric months x months S. With S = X Xᵀ it sums xᵀ Q x over the columns of X. */
  trace(products: Doubles, months: i32): f64 {
    let sum: f64 = 0;
    for (let month = 0; month < months; month++) {
      const known = min(month, SEASON);
      for (let i = 0; i <= known; i++) {
        const left = this.whitening(month, i);
        if (left == 0) continue;
        const row = products.from((month - i) * months + month);
        for (let j = 0; j <= known; j++) sum += (left * this.whitening(month, j) * row[-j]) / this.variance(month);
      }
    }
    return sum;
  }

  /** Months until the correlation's size falls to 0.1. A seasonal one returns each year: its last such lag counts. */
  range(): f64 {
    const a = this.weight(SEASON, 1);
    const b = this.weight(SEASON, SEASON);
    if (b == 0) return a == 0 ? 0 : NativeMath.log(RANGE_CORRELATION) / NativeMath.log(Math.abs(a));
    this.covariances(recent, SEASON);
    const threshold = RANGE_CORRELATION * recent[0];
    // With |a| + |b| <= 1 no value exceeds the largest of the year before it. Otherwise leave a wide margin.
    const settled = Math.abs(a) + Math.abs(b) <= 1 ? threshold : threshold / 100;
    let last = 0;
    for (let lag = 0, quiet = 0; quiet < SEASON; lag++) {
      if (lag == LONGEST_RANGE) return Infinity;
      const at = lag % SEASON;
      if (lag >= SEASON) recent[at] = a * recent[at == 0 ? SEASON - 1 : at - 1] + b * recent[at];
      const size = Math.abs(recent[at]);
      if (size >= threshold) last = lag;
      quiet = size < settled ? quiet + 1 : 0;
    }
    return last;
  }
}

export const AUTOREGRESSION_BYTES = (SEASON + 1) * (SEASON + 1) * 8;

const recent = changetype<Doubles>(memory.data(SEASON * 8, 8));
const shared = changetype<Autoregression>(memory.data(AUTOREGRESSION_BYTES, 8));

/** The process with these coefficients, valid until the next call. Null unless it is stationary. */
export function autoregression(a: f64, b: f64): Autoregression | null {
  return shared.define(a, b) ? shared : null;
}
