// The micro-kernel: 4 rows by 2 vectors. V8 spills registers with any more accumulators.

/** Rows in a tile. */
export const TILE_ROWS = 4;
/** Bytes across a tile: 8 f32 or 4 f64. */
export const TILE_BYTES = 32;

export class Lanes {
  @inline
  static addProduct<T>(sum: v128, x: v128, y: v128): v128 {
    return v128.add<T>(sum, v128.mul<T>(x, y));
  }

  /** Adds alpha times one vector of T to the values of type C at `to`. C is at least as wide as T. */
  @inline
  static addTo<T, C>(to: usize, values: v128, alpha: v128): void {
    if (sizeof<T>() == sizeof<C>()) {
      v128.store(to, Lanes.addProduct<C>(v128.load(to), alpha, values));
    } else {
      const high = f64x2.promote_low_f32x4(v128.shuffle<f64>(values, values, 1, 1));
      v128.store(to, Lanes.addProduct<C>(v128.load(to), alpha, f64x2.promote_low_f32x4(values)));
      v128.store(to, Lanes.addProduct<C>(v128.load(to, 16), alpha, high), 16);
    }
  }
}

/** Adds alpha a b to the tile at `c`, whose rows lie `step` bytes apart. `a` and `b` are packed, and `depth` > 0. */
export function addTile<T, C>(c: usize, step: usize, a: usize, b: usize, depth: i32, alpha: f64): void {
  let c00 = i32x4.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  let b0: v128;
  let b1: v128;
  let x: v128;
  const end = b + depth * TILE_BYTES;
  const last = end - TILE_BYTES;
  // Two steps to a turn, tested at the bottom. The exit between them also keeps V8 from hoisting all loads, and spilling.
  do {
    b0 = v128.load(b, 0);
    b1 = v128.load(b, 16);
    x = v128.load_splat<T>(a, 0 * sizeof<T>());
    c00 = Lanes.addProduct<T>(c00, x, b0);
    c01 = Lanes.addProduct<T>(c01, x, b1);
    x = v128.load_splat<T>(a, 1 * sizeof<T>());
    c10 = Lanes.addProduct<T>(c10, x, b0);
    c11 = Lanes.addProduct<T>(c11, x, b1);
    x = v128.load_splat<T>(a, 2 * sizeof<T>());
    c20 = Lanes.addProduct<T>(c20, x, b0);
    c21 = Lanes.addProduct<T>(c21, x, b1);
    x = v128.load_splat<T>(a, 3 * sizeof<T>());
    c30 = Lanes.addProduct<T>(c30, x, b0);
    c31 = Lanes.addProduct<T>(c31, x, b1);
    if (b == last) break;
    b0 = v128.load(b, 32);
    b1 = v128.load(b, 48);
    x = v128.load_splat<T>(a, 4 * sizeof<T>());
    c00 = Lanes.addProduct<T>(c00, x, b0);
    c01 = Lanes.addProduct<T>(c01, x, b1);
    x = v128.load_splat<T>(a, 5 * sizeof<T>());
    c10 = Lanes.addProduct<T>(c10, x, b0);
    c11 = Lanes.addProduct<T>(c11, x, b1);
    x = v128.load_splat<T>(a, 6 * sizeof<T>());
    c20 = Lanes.addProduct<T>(c20, x, b0);
    c21 = Lanes.addProduct<T>(c21, x, b1);
    x = v128.load_splat<T>(a, 7 * sizeof<T>());
    c30 = Lanes.addProduct<T>(c30, x, b0);
    c31 = Lanes.addProduct<T>(c31, x, b1);
    a += 8 * sizeof<T>();
    b += 2 * TILE_BYTES;
  } while (b != end);
  const scale = v128.splat<C>(<C>alpha);
  const half: usize = (16 / sizeof<T>()) * sizeof<C>();
  Lanes.addTo<T, C>(c, c00, scale);
  Lanes.addTo<T, C>(c + half, c01, scale);
  Lanes.addTo<T, C>(c + step, c10, scale);
  Lanes.addTo<T, C>(c + step + half, c11, scale);
  Lanes.addTo<T, C>(c + 2 * step, c20, scale);
  Lanes.addTo<T, C>(c + 2 * step + half, c21, scale);
  Lanes.addTo<T, C>(c + 3 * step, c30, scale);
  Lanes.addTo<T, C>(c + 3 * step + half, c31, scale);
}
