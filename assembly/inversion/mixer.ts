// The inner step of the observation covariance. Each column j of a block has a few spatial vectors, its sources, each
// tied to one flux month s. What the column covaries with in flux month t is
//   Y[t] = Σ over sources of kernel(|t - s|) source.
// Y is formed straight into the product's packed layout, for MONTHS months and DEPTH entries at a time.
import { copyAs } from "../dense/copy";
import { Lanes, TILE_BYTES } from "../dense/kernel";
import { Matrix } from "../dense/matrix";
import { multiplyPacked } from "../dense/multiply";

/** Months mixed in one pass over the sources. */
const MONTHS = 4;

/** The host owns every block that this points to. */
@unmanaged
export class Mixer {
  /** Bytes in an element of the sources: 4 or 8. */
  size: i32;
  columns: i32;
  /** Entries in a source. */
  length: i32;
  sources: i32;
  /** Each column's observation month, as i32. */
  months: usize;
  /** For each source, three i32: its lag, the address of its f64 kernel, and its length, in descending order. */
  table: usize;
  /** Panels x length x sources x TILE_BYTES. */
  packed: usize;
  /** Workspace of sources x MONTHS x TILE_BYTES. */
  weights: usize;
  /** Workspace of MONTHS x panels x DEPTH x TILE_BYTES, which holds Y. */
  mixed: usize;
  /** The depth of the last mix. */
  depth: i32;

  @inline
  get panels(): i32 {
    return (this.columns * this.size + TILE_BYTES - 1) / TILE_BYTES;
  }
}

function packSource<T>(mixer: Mixer, source: i32, values: Matrix): void {
  const lanes = TILE_BYTES / <i32>sizeof<T>();
  const step = <usize>mixer.sources * TILE_BYTES;
  for (let panel = 0; panel < mixer.panels; panel++) {
    const to = mixer.packed + panel * mixer.length * step + source * TILE_BYTES;
    const columns = min(lanes, mixer.columns - panel * lanes);
    if (columns < lanes) for (let k = 0; k < values.rows; k++) memory.fill(to + k * step, 0, TILE_BYTES);
    copyAs<T>(to, step, values, panel * lanes, columns);
  }
}

/** Stores one source: a matrix with an entry in each row and the block's columns. */
export function setSource(mixer: Mixer, source: i32, values: Matrix): void {
  if (mixer.size == 4) packSource<f32>(mixer, source, values);
  else packSource<f64>(mixer, source, values);
}

/** Looks up one panel's kernel values. A source from before the period has no weight. */
function fillWeights<T>(mixer: Mixer, panel: i32, firstMonth: i32): void {
  const lanes = TILE_BYTES / <i32>sizeof<T>();
  for (let source = 0; source < mixer.sources; source++) {
    const lag = load<i32>(mixer.table + source * 12);
    const kernel = load<usize>(mixer.table + source * 12, 4);
    for (let lane = 0; lane < lanes; lane++) {
      const column = panel * lanes + lane;
      const month = column < mixer.columns ? load<i32>(mixer.months + column * 4) - lag : -1;
      const to = mixer.weights + source * MONTHS * TILE_BYTES + lane * sizeof<T>();
      for (let t = 0; t < MONTHS; t++) {
        store<T>(to + t * TILE_BYTES, month < 0 ? 0 : <T>load<f64>(kernel + abs(firstMonth + t - month) * 8));
      }
    }
  }
}

function mixPanel<T>(mixer: Mixer, panel: i32, first: i32): void {
  const monthBytes = <usize>(mixer.panels * mixer.depth * TILE_BYTES);
  const step = <usize>mixer.sources * TILE_BYTES;
  const weights = mixer.weights;
  const table = mixer.table;
  let to = mixer.mixed + panel * mixer.depth * TILE_BYTES;
  let from = mixer.packed + (panel * mixer.length + first) * step;
  let live = mixer.sources;
  for (let k = first, last = first + mixer.depth; k < last; k++, to += TILE_BYTES, from += step) {
    while (load<i32>(table + live * 12 - 4) <= k) live--;
    let y00 = i32x4.splat(0);
    let y01 = y00;
    let y10 = y00;
    let y11 = y00;
    let y20 = y00;
    let y21 = y00;
    let y30 = y00;
    let y31 = y00;
    let w = weights;
    let p = from;
    const end = from + live * TILE_BYTES;
    // Two half steps, with an exit between them, keep V8 from hoisting all ten loads and spilling.
    do {
      const low = v128.load(p);
      y00 = Lanes.addProduct<T>(y00, low, v128.load(w, 0));
      y10 = Lanes.addProduct<T>(y10, low, v128.load(w, 32));
      y20 = Lanes.addProduct<T>(y20, low, v128.load(w, 64));
      y30 = Lanes.addProduct<T>(y30, low, v128.load(w, 96));
      if (w == 0) break;
      const high = v128.load(p, 16);
      y01 = Lanes.addProduct<T>(y01, high, v128.load(w, 16));
      y11 = Lanes.addProduct<T>(y11, high, v128.load(w, 48));
      y21 = Lanes.addProduct<T>(y21, high, v128.load(w, 80));
      y31 = Lanes.addProduct<T>(y31, high, v128.load(w, 112));
      p += TILE_BYTES;
      w += MONTHS * TILE_BYTES;
    } while (p != end);
    v128.store(to, y00);
    v128.store(to, y01, 16);
    v128.store(to + monthBytes, y10);
    v128.store(to + monthBytes, y11, 16);
    v128.store(to + 2 * monthBytes, y20);
    v128.store(to + 2 * monthBytes, y21, 16);
    v128.store(to + 3 * monthBytes, y30);
    v128.store(to + 3 * monthBytes, y31, 16);
  }
}

/** Forms entries `first` to `first + depth` of Y for MONTHS months. Kernels reach MONTHS past the period's end. */
export function mix(mixer: Mixer, firstMonth: i32, first: i32, depth: i32): void {
  mixer.depth = depth;
  for (let panel = 0; panel < mixer.panels; panel++) {
    if (mixer.size == 4) {
      fillWeights<f32>(mixer, panel, firstMonth);
      mixPanel<f32>(mixer, panel, first);
    } else {
      fillWeights<f64>(mixer, panel, firstMonth);
      mixPanel<f64>(mixer, panel, first);
    }
  }
}

/** covariance += rows Y, for one month of the last mix. `rows` may cover only Y's leading entries. `above` is as in the product. */
export function addMixed(mixer: Mixer, month: i32, covariance: Matrix, rows: Matrix, above: i32): void {
  const panelBytes = <usize>mixer.depth * TILE_BYTES;
  const y = mixer.mixed + month * mixer.panels * panelBytes;
  if (mixer.size == 4) multiplyPacked<f32>(covariance, rows, y, panelBytes, above);
  else multiplyPacked<f64>(covariance, rows, y, panelBytes, above);
}
