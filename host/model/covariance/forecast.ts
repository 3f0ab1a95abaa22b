// A shorter way to the full lags' covariance in late months. After a block's last month d, what the block covaries with
// follows each field's autoregression, so it is a fixed combination of the p months up to d, where p is 0, 1 or 12. A row
// needs p terms for each field, over that field's cells, in place of a term over all cells for each of its lags from
// those months on. Nothing is approximated.

import { bisectRight } from "d3-array";
import { Matrix } from "../../core/matrix.ts";
import { type Span, split } from "../design.ts";
import { stageRow, type Tier } from "../operator/operator.ts";
import type { Field } from "./field.ts";
import { liveCells } from "./field-design.ts";
import type { FluxPrior } from "./flux-totals.ts";
import { SEASON } from "./kernel.ts";

/** Bytes that the rows in one product, or the block's states, may take. */
const WORKING_BYTES = 110e6;

function orderOf({ kernel }: Field): number {
  const [a, b] = kernel.recursion ?? [0, 0];
  return b !== 0 ? SEASON : Number(a !== 0);
}

/** Month d + k as a combination of the months d, d - 1 and so on, from k = -11. */
function forecastWeights(field: Field, months: number): Float64Array[] {
  const [a, b] = field.kernel.recursion ?? [0, 0];
  const weights = Array.from({ length: SEASON }, (_, k) =>
    new Float64Array(orderOf(field)).map((_, s) => Number(s === SEASON - 1 - k)),
  );
  for (let k = SEASON; k < SEASON + months; k++) {
    // As in the kernels, tails are cut before they turn subnormal in f32.
    weights.push(
      weights[k - 1]
        .map((value, s) => a * value + b * weights[k - SEASON][s])
        .map((value) => (Math.abs(value) < 1e-17 ? 0 : value)),
    );
  }
  return weights;
}

/** Hands the weights on a run of months, latest first, back through the autoregression to the earliest p of them. */
function fold(byLag: Matrix, field: Field): Matrix {
  const [[a, b], order] = [field.kernel.recursion ?? [0, 0], orderOf(field)];
  let lag = 0;
  for (; lag + order < byLag.rows; lag++) {
    byLag.rowRange(lag + 1, 1).add(byLag.rowRange(lag, 1), a);
    if (b !== 0) byLag.rowRange(lag + SEASON, 1).add(byLag.rowRange(lag, 1), b);
  }
  return byLag.rowRange(lag, byLag.rows - lag);
}

/** Its memory lasts until the core's current scope ends. */
export class Forecast {
  /** The rows that it serves: the last ones of those given, or none where it would not pay. */
  readonly rows: Span;
  /** It serves their flux months after this one. */
  readonly cut: number;
  readonly #lastMonth: number;
  readonly #prior: FluxPrior;
  readonly #tier: Tier;
  readonly #columns: Span;
  /** Where each field's part of a state begins. A part is p months of the field's cells. */
  readonly #starts: number[] = [0];
  /** What each column covaries with in those months. */
  readonly #states: Matrix;

  constructor(prior: FluxPrior, tier: Tier, rows: Span, columns: Span) {
    const { core, design, fields } = prior;
    const lags = tier.lags.length;
    this.#prior = prior;
    this.#tier = tier;
    this.#columns = columns;
    this.#lastMonth = design.month[columns.first + columns.count - 1];
    this.cut = this.#lastMonth - Math.min(...fields.map(orderOf));
    let length = 0;
    let mixing = 0;
    for (const field of fields) {
      length += orderOf(field) * field.cells.length;
      mixing += (orderOf(field) + 8 * Math.sign(orderOf(field))) * lags * field.cells.length;
      this.#starts.push(length);
    }
    // What a row costs this way, in lags taken directly.
    const cost = Math.ceil((length + (2 * mixing) / columns.count) / liveCells(fields).count);
    const pays =
      fields.every(({ kernel }) => kernel.recursion) && cost < lags && 8 * length * columns.count < 4 * WORKING_BYTES;
    const end = rows.first + rows.count;
    const first = pays ? bisectRight(design.month, this.cut + cost, rows.first, end) : end;
    this.rows = { first, count: end - first };
    this.#states = Matrix.zeros(core, first < end ? length : 0, columns.count);
  }

  /** `values` is the field's spatial covariance times the columns' sensitivities at one lag: cells x columns. */
  addSource(f: number, lag: number, values: Matrix): void {
    if (this.#states.rows === 0) return;
    const { core, design, fields } = this.#prior;
    const { cells, kernel } = fields[f];
    const { first, count } = this.#columns;
    const own = Matrix.empty(core, cells.length, count);
    const [from, to] = [values.values(), own.values()];
    for (const [k, cell] of cells.entries()) to.set(from.subarray(cell * count, (cell + 1) * count), k * count);
    for (let s = 0; s < orderOf(fields[f]); s++) {
      const weights = Float64Array.from(design.month.subarray(first, first + count), (month) =>
        month < lag ? 0 : kernel.temporal[Math.abs(this.#lastMonth - s - month + lag)],
      );
      const repeated = Matrix.from(core, weights, 1).reshape(cells.length, count, 0);
      this.#states.rowRange(this.#starts[f] + s * cells.length, cells.length).addProducts(own, repeated);
    }
  }

  /** For each field, the weights of an observation's lags in the states: p x lags. */
  #mixtures(month: number, weights: Float64Array[][]): Matrix[] {
    const { core, fields } = this.#prior;
    const lags = Math.min(this.#tier.lags.length, month - Math.max(this.cut, -1));
    return fields.map((field, f) => {
      const byLag = Matrix.empty(core, lags, orderOf(field));
      for (let lag = 0; lag < lags; lag++)
        byLag.values().set(weights[f][month - lag - this.#lastMonth + SEASON - 1], lag * byLag.columns);
      return byLag.t;
    });
  }

  /** Adds the covariance to `block`, whose rows are `this.rows`. */
  addTo(block: Matrix): void {
    const length = this.#states.rows;
    if (length === 0) return;
    const { core, design, fields } = this.#prior;
    const { precision, shift } = this.#tier;
    const weights = fields.map((field) => forecastWeights(field, design.months));
    const places = fields.map(({ cells }) => core.put(cells));
    const mixtures = new Map<number, Matrix[]>();
    for (const month of new Set(design.month.subarray(this.rows.first, this.rows.first + this.rows.count)))
      mixtures.set(month, this.#mixtures(month, weights));
    /** Writes one observation's sensitivity to the states. */
    const fillRow = (target: Matrix, i: number): void => {
      const own = mixtures.get(design.month[i]) as Matrix[];
      const row = stageRow(this.#prior, this.#tier, i, own[0].columns);
      for (const [f, { cells }] of fields.entries()) {
        if (own[f].rows === 0) continue;
        const gathered = Matrix.empty(core, row.rows, cells.length).gatherColumns(row, places[f], shift);
        const part = target.columnRange(this.#starts[f], 0).reshape(own[f].rows, cells.length);
        const kept = fold(gathered, fields[f]);
        part.multiply(own[f].columnRange(row.rows - kept.rows, kept.rows), kept, { precision });
      }
    };
    for (const run of split(this.rows, 4 * Math.ceil(WORKING_BYTES / (32 * length)))) {
      core.scope(() => {
        const rows = Matrix.empty(core, run.count, length);
        for (let k = 0; k < run.count; k++) core.scope(() => fillRow(rows.rowRange(k, 1), run.first + k));
        block
          .rowRange(run.first - this.rows.first, run.count)
          .multiply(rows, this.#states, { accumulate: true, precision });
      });
    }
  }
}
