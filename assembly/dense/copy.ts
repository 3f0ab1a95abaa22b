// Copies between f32 and f64, with or without a transposition. T is the target's type and S the source's.
import { Ints } from "../arrays";
import { Matrix } from "./matrix";

class Quad {
  /** Stores four f32 lanes as four T. */
  @inline
  static storeSingles<T>(to: usize, values: v128): void {
    if (sizeof<T>() == 4) {
      v128.store(to, values);
    } else {
      v128.store(to, f64x2.promote_low_f32x4(values));
      v128.store(to, f64x2.promote_low_f32x4(v128.shuffle<f64>(values, values, 1, 1)), 16);
    }
  }

  /** Stores two pairs of f64 lanes as four T. */
  @inline
  static storeDoubles<T>(to: usize, low: v128, high: v128): void {
    if (sizeof<T>() == 4) {
      v128.store(to, v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2));
    } else {
      v128.store(to, low);
      v128.store(to, high, 16);
    }
  }

  /** Copies four adjacent values. */
  @inline
  static copy<T, S>(to: usize, from: usize): void {
    if (sizeof<S>() == 4) Quad.storeSingles<T>(to, v128.load(from));
    else Quad.storeDoubles<T>(to, v128.load(from), v128.load(from, 16));
  }

  /** Transposes a 4 x 4 tile. The steps are in bytes. */
  @inline
  static transpose<T, S>(to: usize, toStep: usize, from: usize, fromStep: usize): void {
    if (sizeof<S>() == 4) {
      const r0 = v128.load(from);
      const r1 = v128.load(from + fromStep);
      const r2 = v128.load(from + 2 * fromStep);
      const r3 = v128.load(from + 3 * fromStep);
      const low01 = v128.shuffle<f32>(r0, r1, 0, 4, 1, 5);
      const low23 = v128.shuffle<f32>(r2, r3, 0, 4, 1, 5);
      const high01 = v128.shuffle<f32>(r0, r1, 2, 6, 3, 7);
      const high23 = v128.shuffle<f32>(r2, r3, 2, 6, 3, 7);
      Quad.storeSingles<T>(to, v128.shuffle<f64>(low01, low23, 0, 2));
      Quad.storeSingles<T>(to + toStep, v128.shuffle<f64>(low01, low23, 1, 3));
      Quad.storeSingles<T>(to + 2 * toStep, v128.shuffle<f64>(high01, high23, 0, 2));
      Quad.storeSingles<T>(to + 3 * toStep, v128.shuffle<f64>(high01, high23, 1, 3));
    } else {
      Quad.transposePairs<T>(to, toStep, from, fromStep);
      Quad.transposePairs<T>(to + 2 * toStep, toStep, from + 16, fromStep);
    }
  }

  @inline
  static transposePairs<T>(to: usize, toStep: usize, from: usize, fromStep: usize): void {
    const r0 = v128.load(from);
    const r1 = v128.load(from + fromStep);
    const r2 = v128.load(from + 2 * fromStep);
    const r3 = v128.load(from + 3 * fromStep);
    Quad.storeDoubles<T>(to, v128.shuffle<f64>(r0, r1, 0, 2), v128.shuffle<f64>(r2, r3, 0, 2));
    Quad.storeDoubles<T>(to + toStep, v128.shuffle<f64>(r0, r1, 1, 3), v128.shuffle<f64>(r2, r3, 1, 3));
  }
}

/** Copies `columns` columns of `source`, from `first`, into rows that lie `toStep` bytes apart. */
function copyColumns<T, S>(to: usize, toStep: usize, source: Matrix, first: i32, columns: i32): void {
  const rows = source.rows;
  const from = source.at(0, first);
  const rowStep = <usize>source.rowStride * sizeof<S>();
  const columnStep = <usize>source.columnStride * sizeof<S>();
  const wholeColumns = columns & ~3;
  let wholeRows = rows;
  if (source.columnStride == 1) {
    for (let i = 0; i < rows; i++) {
      let target = to + i * toStep;
      const start = from + i * rowStep;
      const end = start + wholeColumns * sizeof<S>();
      for (let p = start; p < end; p += 4 * sizeof<S>(), target += 4 * sizeof<T>()) Quad.copy<T, S>(target, p);
    }
  } else {
    wholeRows = rows & ~3;
    for (let j = 0; j < wholeColumns; j += 4) {
      let target = to + j * sizeof<T>();
      const start = from + j * columnStep;
      const end = start + wholeRows * sizeof<S>();
      for (let p = start; p < end; p += 4 * sizeof<S>(), target += 4 * toStep) {
        Quad.transpose<T, S>(target, toStep, p, columnStep);
      }
    }
  }
  for (let i = wholeColumns == columns ? wholeRows : 0; i < rows; i++) {
    for (let j = i < wholeRows ? wholeColumns : 0; j < columns; j++) {
      store<T>(to + i * toStep + j * sizeof<T>(), <T>load<S>(from + i * rowStep + j * columnStep));
    }
  }
}

/** As `copyColumns`, for a source of either precision. */
export function copyAs<T>(to: usize, toStep: usize, source: Matrix, first: i32, columns: i32): void {
  if (source.size == 4) copyColumns<T, f32>(to, toStep, source, first, columns);
  else copyColumns<T, f64>(to, toStep, source, first, columns);
}

/** target = source, for a row-major target. */
export function copy(target: Matrix, source: Matrix): void {
  const step = <usize>target.rowStride * target.size;
  // A transposition goes by strips, so that the rows it writes stay in the cache.
  const strip = source.columnStride == 1 ? source.columns : 16;
  for (let first = 0; first < source.columns; first += strip) {
    const columns = min(strip, source.columns - first);
    if (target.size == 4) copyAs<f32>(target.at(0, first), step, source, first, columns);
    else copyAs<f64>(target.at(0, first), step, source, first, columns);
  }
}

function packRows<T, S>(to: usize, source: Matrix, lanes: i32, panels: i32): void {
  const laneBytes = <usize>lanes * sizeof<T>();
  const panelBytes = laneBytes * source.rows;
  for (let k = 0; k < source.rows; k++) {
    let from = source.at(k, 0);
    let target = to + k * laneBytes;
    for (let panel = 0; panel < panels; panel++, target += panelBytes, from += lanes * sizeof<S>()) {
      Quad.copy<T, S>(target, from);
      if (lanes == 8) Quad.copy<T, S>(target + 4 * sizeof<T>(), from + 4 * sizeof<S>());
    }
  }
}

/** Packs `source` into panels of `lanes` (4 or 8) columns, each row-major. The last panel is padded with zeros. */
export function pack<T>(to: usize, source: Matrix, lanes: i32): void {
  const laneBytes = <usize>lanes * sizeof<T>();
  const panelBytes = laneBytes * source.rows;
  let panel = 0;
  if (source.columnStride == 1) {
    panel = source.columns / lanes;
    if (source.size == 4) packRows<T, f32>(to, source, lanes, panel);
    else packRows<T, f64>(to, source, lanes, panel);
  }
  for (; panel * lanes < source.columns; panel++) {
    const columns = min(lanes, source.columns - panel * lanes);
    if (columns < lanes) memory.fill(to + panel * panelBytes, 0, panelBytes);
    copyAs<T>(to + panel * panelBytes, laneBytes, source, panel * lanes, columns);
  }
}

function gatherAs<S>(target: Matrix, source: Matrix, columns: Ints, shift: f64): void {
  const shifts = f64x2.splat(shift);
  const count = target.columns;
  for (let i = 0; i < target.rows; i++) {
    const from = source.at(i, 0);
    let to = target.at(i, 0);
    let k = 0;
    for (; k + 1 < count; k += 2, to += 16) {
      const first = v128.load_zero<S>(from + <usize>columns[k] * sizeof<S>());
      const pair = v128.load_lane<S>(from + <usize>columns[k + 1] * sizeof<S>(), first, 1);
      v128.store(to, f64x2.add(shifts, sizeof<S>() == 4 ? f64x2.promote_low_f32x4(pair) : pair));
    }
    if (k < count) store<f64>(to, shift + <f64>load<S>(from + <usize>columns[k] * sizeof<S>()));
  }
}

/** target = those columns of source, plus `shift`. Both are row-major, and the target is f64. */
export function gatherColumns(target: Matrix, source: Matrix, columns: Ints, shift: f64): void {
  if (source.size == 4) gatherAs<f32>(target, source, columns, shift);
  else gatherAs<f64>(target, source, columns, shift);
}
