// Solves one implicit line system, already factored, for a packet of tracers at once.
//
// The matrix is tridiagonal but for its last row and column, which close a latitude circle or carry convection from
// the lowest layer. With z the last unknown and five factors (w, l, g, u, h) for each cell:
//   y_i = w_i x_i + l_i y_{i-1},   z = w_last x_last + l_last Σ g_i y_i,   x_i = y_i + u_i x_{i+1} + h_i z.
// No factor is negative, so no concentration becomes so.

/** Bytes that the tracers of one cell take: four vectors, so 16 tracers in f32 and 8 in f64. */
export const PACKET: usize = 64;

/** Factors for each cell. */
export const FACTORS: usize = 5;

function factor<T>(cell: usize, index: usize): v128 {
  return v128.load_splat<T>(cell + index * sizeof<T>());
}

/** a + b c. */
function addProduct<T>(a: v128, b: v128, c: v128): v128 {
  return v128.add<T>(a, v128.mul<T>(b, c));
}

/** Solves in place for the `length` cells that lie `stride` bytes apart from `first`. Returns the next line's factors. */
export function solveLine<T>(factors: usize, first: usize, stride: usize, length: i32): usize {
  const last = first + <usize>(length - 1) * stride;
  let y0 = i32x4.splat(0);
  let y1 = y0;
  let y2 = y0;
  let y3 = y0;
  let z0 = y0;
  let z1 = y0;
  let z2 = y0;
  let z3 = y0;
  let own = factors;
  for (let x = first; x != last; x += stride) {
    const w = inline.always(factor<T>(own, 0));
    const l = inline.always(factor<T>(own, 1));
    const g = inline.always(factor<T>(own, 2));
    y0 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(x)), l, y0));
    v128.store(x, y0);
    z0 = inline.always(addProduct<T>(z0, g, y0));
    y1 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(x, 16)), l, y1));
    v128.store(x, y1, 16);
    z1 = inline.always(addProduct<T>(z1, g, y1));
    y2 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(x, 32)), l, y2));
    v128.store(x, y2, 32);
    z2 = inline.always(addProduct<T>(z2, g, y2));
    y3 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(x, 48)), l, y3));
    v128.store(x, y3, 48);
    z3 = inline.always(addProduct<T>(z3, g, y3));
    own += FACTORS * sizeof<T>();
  }

  const w = inline.always(factor<T>(own, 0));
  const l = inline.always(factor<T>(own, 1));
  z0 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(last)), l, z0));
  z1 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(last, 16)), l, z1));
  z2 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(last, 32)), l, z2));
  z3 = inline.always(addProduct<T>(v128.mul<T>(w, v128.load(last, 48)), l, z3));
  v128.store(last, z0);
  v128.store(last, z1, 16);
  v128.store(last, z2, 32);
  v128.store(last, z3, 48);

  // The last inner cell's u is zero, so the y left over from above does no harm.
  for (let x = last; x != first; ) {
    x -= stride;
    own -= FACTORS * sizeof<T>();
    const u = inline.always(factor<T>(own, 3));
    const h = inline.always(factor<T>(own, 4));
    y0 = inline.always(addProduct<T>(v128.add<T>(v128.load(x), v128.mul<T>(h, z0)), u, y0));
    v128.store(x, y0);
    y1 = inline.always(addProduct<T>(v128.add<T>(v128.load(x, 16), v128.mul<T>(h, z1)), u, y1));
    v128.store(x, y1, 16);
    y2 = inline.always(addProduct<T>(v128.add<T>(v128.load(x, 32), v128.mul<T>(h, z2)), u, y2));
    v128.store(x, y2, 32);
    y3 = inline.always(addProduct<T>(v128.add<T>(v128.load(x, 48), v128.mul<T>(h, z3)), u, y3));
    v128.store(x, y3, 48);
  }
  return factors + <usize>length * FACTORS * sizeof<T>();
}
