// The Jacobian as the workers use it. Row i, observed in month d, is
//   J[t] = w for every t <= d, plus D[d - t] for the `lags` latest months,
// where w is the well-mixed sensitivity. The first `fullLags` of D are read from the Jacobian itself. Later lags are
// coefficients on the leading vectors of one spatial basis.
import { bisectLeft } from "d3-array";
import { type FloatArray, Matrix, type Precision } from "../../core/matrix.ts";
import type { Design, Frame, Span } from "../design.ts";
import { BATCH_BYTES } from "../resources.ts";

export interface Operator {
  precision: Precision;
  fullLags: number;
  /** The basis vectors that each later lag uses. It never rises with the lag, and lags past its end are dropped. */
  ranks: number[];
  /** ranks[0] x cells. */
  basis: Float32Array;
}

/** What a worker needs to multiply by the Jacobian. */
export interface Transport extends Frame {
  readonly operator: Operator;
  /** Each observation's old lags in the compressed basis. */
  readonly coefficients: Float32Array[];
}

/** The operator that leaves nothing out. */
export function wholeOperator({ lags, months }: Design, precision: Precision): Operator {
  return { precision, fullLags: Math.min(lags, months), ranks: [], basis: new Float32Array(0) };
}

/** Consecutive lags of every observation, all in one space: cells, or the basis. */
export interface Tier {
  rows: FloatArray[];
  /** Widths never rise along the list. */
  lags: { lag: number; offset: number; width: number }[];
  /** Added to every stored value. */
  shift: number;
  precision: Precision;
}

export function fullTier({ design }: Transport, { fullLags, precision }: Operator): Tier {
  const lags = Array.from({ length: fullLags }, (_, lag) => ({ lag, offset: lag * design.cells, width: design.cells }));
  return { rows: design.rows, lags, shift: -design.wellMixed, precision };
}

export function smoothTier({ coefficients }: Transport, { fullLags, ranks, precision }: Operator): Tier {
  let end = 0;
  const lags = ranks.map((width, i) => {
    end += width;
    return { lag: fullLags + i, offset: end - width, width };
  });
  return { rows: coefficients, lags, shift: 0, precision };
}

export function basisOf({ core, design }: Transport, { ranks, basis }: Operator): Matrix {
  return Matrix.from(core, basis, ranks[0] ?? 0, design.cells);
}

/** Copies `width` values of each observation's row, from `offsetOf` it, into the core. */
function stage({ core }: Transport, tier: Tier, span: Span, width: number, offsetOf: (i: number) => number): Matrix {
  const stored = tier.rows[span.first] instanceof Float32Array ? "f32" : "f64";
  const staged = Matrix.empty(core, span.count, width, stored);
  const values = staged.values();
  for (let k = 0; k < span.count; k++) {
    const offset = offsetOf(span.first + k);
    values.set(tier.rows[span.first + k].subarray(offset, offset + width), k * width);
  }
  if (tier.shift === 0) return staged;
  return (stored === "f32" && tier.precision === "f64" ? staged.clone("f64") : staged).scale(1, tier.shift);
}

/** One of a tier's lags, with a row for each observation. */
export function stageLag(transport: Transport, tier: Tier, span: Span, index: number): Matrix {
  const { offset, width } = tier.lags[index];
  return stage(transport, tier, span, width, () => offset);
}

/** The first lags of one observation in a tier of equal widths, as they are stored, with a row for each lag. */
export function stageRow({ core }: Transport, tier: Tier, i: number, lags: number): Matrix {
  const { offset, width } = tier.lags[0];
  return Matrix.from(core, tier.rows[i].subarray(offset, offset + lags * width), lags, width);
}

const STAGED_VALUES = 1 << 18;

/**
 * Visits the sensitivities of a span's observations to one flux month, a few observations at a time. `rows` has the
 * given `entries`, or those of them that the lag keeps, and `first` counts from the span's start.
 */
export function forEachRun(
  transport: Transport,
  { tier, span, month, entries }: { tier: Tier; span: Span; month: number; entries?: Span },
  visit: (rows: Matrix, first: number) => void,
): void {
  const { lags } = tier;
  const months = transport.design.month;
  const from = entries?.first ?? 0;
  const widthAt = (index: number): number => Math.min(lags[index].width - from, entries?.count ?? Infinity);
  const firstAt = (lag: number): number => bisectLeft(months, month + lag, span.first, span.first + span.count);
  const offsetOf = (i: number): number => lags[months[i] - month - lags[0].lag].offset + from;
  for (let index = 0; index < lags.length && widthAt(index) > 0; ) {
    const width = widthAt(index);
    const begin = firstAt(lags[index].lag);
    while (index < lags.length && widthAt(index) === width) index++;
    const end = firstAt(lags[index - 1].lag + 1);
    const size = 4 * Math.ceil(Math.max(96, STAGED_VALUES / width) / 4);
    for (let first = begin; first < end; first += size) {
      const run = { first, count: Math.min(size, end - first) };
      transport.core.scope(() => visit(stage(transport, tier, run, width, offsetOf), first - span.first));
    }
  }
}

/** How many flux vectors, up to `most`, a worker takes at once. */
export function batchSize({ cells, months }: Design, precision: Precision, most: number): number {
  let size = most;
  while (size > 1 && size * cells * months * (precision === "f32" ? 4 : 8) > BATCH_BYTES) size >>= 1;
  return size;
}
