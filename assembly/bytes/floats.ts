// Makes floats, as a file stores them, ready for use in place. Both functions work on whole vectors, so a block must
// have room up to a multiple of 16 bytes. What lies in that room counts too.

/**
 * Reverses each value's bytes if `swap`, then turns to NaN each value that equals either fill or is not below `limit`
 * in size. Returns whether any value is then NaN.
 */
export function screenF32(block: usize, count: i32, swap: bool, limit: f32, fill: f32, otherFill: f32): bool {
  const limits = f32x4.splat(limit);
  const fills = f32x4.splat(fill);
  const otherFills = f32x4.splat(otherFill);
  let found = i32x4.splat(0);
  for (let at = block, end = block + 4 * usize(count); at < end; at += 16) {
    let values = v128.load(at);
    if (swap) values = i8x16.shuffle(values, values, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    const filled = v128.or(f32x4.eq(values, fills), f32x4.eq(values, otherFills));
    const missing = v128.or(filled, v128.not(f32x4.lt(f32x4.abs(values), limits)));
    // A value with all bits set is a NaN.
    v128.store(at, v128.or(values, missing));
    found = v128.or(found, missing);
  }
  return v128.any_true(found);
}

/** As `screenF32`. */
export function screenF64(block: usize, count: i32, swap: bool, limit: f64, fill: f64, otherFill: f64): bool {
  const limits = f64x2.splat(limit);
  const fills = f64x2.splat(fill);
  const otherFills = f64x2.splat(otherFill);
  let found = i32x4.splat(0);
  for (let at = block, end = block + 8 * usize(count); at < end; at += 16) {
    let values = v128.load(at);
    if (swap) values = i8x16.shuffle(values, values, 7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8);
    const filled = v128.or(f64x2.eq(values, fills), f64x2.eq(values, otherFills));
    const missing = v128.or(filled, v128.not(f64x2.lt(f64x2.abs(values), limits)));
    v128.store(at, v128.or(values, missing));
    found = v128.or(found, missing);
  }
  return v128.any_true(found);
}
