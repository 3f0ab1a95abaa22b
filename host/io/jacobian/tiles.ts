// A large variable as tiles of numbers, each read once whatever the order of its dimensions and its chunks.
import { loadCore } from "../../core/load.ts";
import type { Variable } from "../netcdf/dataset.ts";
import { product, type Slice, stridesOf, TYPE_BYTES } from "../netcdf/types.ts";

/** Values in a tile, unless one chunk of the file has more. */
const TILE = 1 << 20;
/** A chunk with more values than this is read in parts. */
const LARGEST_CHUNK = 1 << 26;
/** A value this large is a fill value, declared or not. */
const HUGE = 1e15;

export interface Tile {
  /** NaN where a value is missing or infinite. They last until the next read but one. */
  values: Float32Array | Float64Array;
  /** False where none is NaN. */
  suspect: boolean;
}

type Screen = (block: number, count: number, swap: boolean, limit: number, fill: number, otherFill: number) => number;

function tileShape({ shape, stored }: Variable): number[] {
  const chunks = stored.chunks && product(stored.chunks) <= LARGEST_CHUNK ? stored.chunks : [];
  const extent = shape.map((length, axis) => Math.min(length, chunks[axis] || 1));
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    extent[axis] = Math.min(shape[axis], extent[axis] * Math.max(1, Math.floor(TILE / product(extent))));
  }
  return extent;
}

/** Boxes that cover the variable in the order of the file, each made of whole chunks. */
export function* tilesOf(variable: Variable): Generator<Slice> {
  const { shape } = variable;
  const extent = tileShape(variable);
  const counts = shape.map((length, axis) => Math.ceil(length / extent[axis]));
  const strides = stridesOf(counts);
  for (let tile = 0; tile < product(counts); tile++) {
    const start = strides.map((stride, axis) => (Math.floor(tile / stride) % counts[axis]) * extent[axis]);
    yield { start, count: start.map((first, axis) => Math.min(extent[axis], shape[axis] - first)) };
  }
}

/** Plain floats go straight from the file to two blocks of the core in turn. Anything else is unpacked on the way. */
export async function tileReader(variable: Variable): Promise<(slice: Slice) => Promise<Tile>> {
  const { type, scale, offset, fills, least, most } = variable.packing;
  // A fill value of 0 would mark every cell that an observation does not see.
  const small = fills.filter((value) => value !== 0 && Math.abs(value) < HUGE);
  const isPlain =
    type.startsWith("f") && scale === 1 && offset === 0 && small.length <= 2 && least < -HUGE && most > HUGE;
  const [fill = Number.NaN, otherFill = Number.NaN] = isPlain ? small : [];
  const size = isPlain ? TYPE_BYTES[type] : 8;
  const core = await loadCore();
  const screen = core.kernels<Record<"screenF32" | "screenF64", Screen>>()[size === 4 ? "screenF32" : "screenF64"];
  const blocks = [0, 1].map(() => core.allocate(size * product(tileShape(variable)) + 16));
  return async (slice) => {
    const [block] = blocks.reverse();
    const count = product(slice.count);
    const values = size === 4 ? core.f32(block, count) : core.f64(block, count);
    if (isPlain) await variable.stored.readBytes(slice, new Uint8Array(core.buffer, block, count * size));
    else values.set(await variable.read(slice));
    const swap = isPlain && !variable.stored.littleEndian;
    return { values, suspect: screen(block, count, swap, HUGE, fill, otherFill) !== 0 };
  };
}
