// Counter-based random numbers: value i of a stream is a function of (seed, stream, i) alone, so any worker can make
// any part of any stream. The function is Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011).
import { Matrix } from "./dense/matrix";

export enum Distribution {
  /** +1 or -1, equally likely. */
  Rademacher = 0,
  /** Mean 0 and variance 1. */
  Normal = 1,
}

/** 128 random bits, from the key `seed` and the counter (`index`, `stream`). */
function philox(seed: u64, stream: u64, index: u32): v128 {
  let key0 = <u32>seed;
  let key1 = <u32>(seed >> 32);
  let word0 = index;
  let word1: u32 = 0;
  let word2 = <u32>stream;
  let word3 = <u32>(stream >> 32);
  for (let round = 0; round < 10; round++) {
    const low = <u64>word0 * 0xd2511f53;
    const high = <u64>word2 * 0xcd9e8d57;
    word0 = <u32>(high >> 32) ^ word1 ^ key0;
    word1 = <u32>high;
    word2 = <u32>(low >> 32) ^ word3 ^ key1;
    word3 = <u32>low;
    key0 += 0x9e3779b9;
    key1 += 0xbb67ae85;
  }
  return i32x4(word0, word1, word2, word3);
}

/** A number strictly between 0 and 1. */
function uniform(bits: u64): f64 {
  return (<f64>(bits >> 12) + 0.5) * f64.EPSILON;
}

function put(x: Matrix, row: i32, column: i32, value: f64): void {
  if (x.size == 8) store<f64>(x.at(row, column), value);
  else store<f32>(x.at(row, column), <f32>value);
}

/** Columns filled together, so that a row-major matrix is written a cache line at a time. */
const GROUP = 16;
const words = memory.data(GROUP * 16, 16);

function fillSigns(x: Matrix, first: i32, end: i32, seed: u64, stream: u64): void {
  for (let row = 0; row < x.rows; row++) {
    for (let column = first; column < end; column++) {
      const bits = words + <usize>(column - first) * 16;
      if ((row & 127) == 0) v128.store(bits, philox(seed, stream + column, row >> 7));
      const bit = (<i32>load<u8>(bits + ((row & 127) >> 3)) >> (row & 7)) & 1;
      inline.always(put(x, row, column, 1 - 2 * bit));
    }
  }
}

/** Box and Muller's transform, two rows at a time. */
function fillNormals(x: Matrix, first: i32, end: i32, seed: u64, stream: u64): void {
  for (let row = 0; row < x.rows; row += 2) {
    for (let column = first; column < end; column++) {
      const bits = philox(seed, stream + column, row >> 1);
      const radius = Math.sqrt(-2 * NativeMath.log(uniform(i64x2.extract_lane(bits, 0))));
      NativeMath.sincos(2 * Math.PI * uniform(i64x2.extract_lane(bits, 1)));
      put(x, row, column, radius * NativeMath.sincos_cos);
      if (row + 1 < x.rows) put(x, row + 1, column, radius * NativeMath.sincos_sin);
    }
  }
}

/** Fills column j of X, in f32 or f64, with the start of stream `firstStream` + j. Seeds and streams are whole numbers. */
export function fillRandom(x: Matrix, distribution: Distribution, seed: f64, firstStream: f64): void {
  for (let first = 0; first < x.columns; first += GROUP) {
    const end = min(first + GROUP, x.columns);
    if (distribution == Distribution.Normal) fillNormals(x, first, end, <i64>seed, <i64>firstStream);
    else fillSigns(x, first, end, <i64>seed, <i64>firstStream);
  }
}
