// Reads a Jacobian's rows in one pass, a tile at a time, whatever the order of its dimensions and its chunks.
import { InputError, throwIfAborted } from "../../errors.ts";
import type { RunOptions } from "../../progress.ts";
import { describeCell } from "../grids/maps.ts";
import type { Variable } from "../netcdf/dataset.ts";
import { product, type Slice, stridesOf, TYPE_BYTES } from "../netcdf/types.ts";
import type { JacobianHeader } from "./header.ts";

type Row = Float32Array | Float64Array;

/** Values in a tile, unless one chunk of the file has more. */
const TILE = 1 << 20;
/** A sensitivity this large is a fill value, declared or not. */
const HUGE = 1e15;

/** A tile's floating-point numbers, and the two of them that mean "missing". */
interface Tile {
  view: DataView;
  size: number;
  little: boolean;
  fill: number;
  otherFill: number;
}

/** Boxes that cover the variable in the order of the file, each made of whole chunks. */
function* tilesOf({ shape, stored }: Variable): Generator<Slice> {
  const extent = shape.map((length, axis) => Math.min(length, stored.chunks?.[axis] ?? 1));
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    extent[axis] = Math.min(shape[axis], extent[axis] * Math.max(1, Math.floor(TILE / product(extent))));
  }
  const counts = shape.map((length, axis) => Math.ceil(length / extent[axis]));
  const strides = stridesOf(counts);
  for (let tile = 0; tile < product(counts); tile++) {
    const start = strides.map((stride, axis) => (Math.floor(tile / stride) % counts[axis]) * extent[axis]);
    yield { start, count: start.map((first, axis) => Math.min(extent[axis], shape[axis] - first)) };
  }
}

/** Plain floats are read as they are stored, into two buffers in turn. Anything else is unpacked first. */
function tileReader(variable: Variable): (slice: Slice) => Promise<Tile> {
  const { type, scale, offset, fills, least, most } = variable.packing;
  // A fill value of 0 would mark every cell that an observation does not see.
  const [fill = Number.NaN, otherFill = Number.NaN, ...more] = fills.filter(
    (value) => value !== 0 && Math.abs(value) < HUGE,
  );
  const isPlain =
    type.startsWith("f") && scale === 1 && offset === 0 && more.length === 0 && least < -HUGE && most > HUGE;
  const buffers = [new ArrayBuffer(0), new ArrayBuffer(0)];
  return async (slice) => {
    if (!isPlain) {
      const { buffer } = await variable.read(slice);
      return { view: new DataView(buffer), size: 8, little: true, fill: Number.NaN, otherFill: Number.NaN };
    }
    const size = TYPE_BYTES[type];
    const bytes = product(slice.count) * size;
    if (buffers.reverse()[0].byteLength < bytes) buffers[0] = new ArrayBuffer(bytes);
    const [buffer] = buffers;
    await variable.stored.readBytes(slice, new Uint8Array(buffer, 0, bytes));
    return { view: new DataView(buffer), size, little: variable.stored.littleEndian, fill, otherFill };
  };
}

/** Copies one parallel of one lag to its columns. Returns the place of a missing value, or -1. */
function copyLine(tile: Tile, at: number, step: number, row: Row, base: number, columns: Int32Array, factor: number) {
  const { view, size, little, fill, otherFill } = tile;
  for (let i = 0; i < columns.length; i++, at += step) {
    const column = columns[i];
    if (column < 0) continue;
    const value = size === 4 ? view.getFloat32(at, little) : view.getFloat64(at, little);
    if (!(Math.abs(value) < HUGE) || value === fill || value === otherFill) return base + column;
    row[base + column] = value * factor;
  }
  return -1;
}

/** For each of the file's indices, its place in `order`, or -1. */
function placesOf(order: number[], length: number): Int32Array {
  const places = new Int32Array(length).fill(-1);
  for (const [place, index] of order.entries()) places[index] = place;
  return places;
}

/** Fills each array of `targets` with the file's row of that number, as lags x cells from the south-west. */
export async function readRows(
  variable: Variable,
  { layout, lags, index, factor }: JacobianHeader,
  targets: Map<number, Row>,
  { onProgress, signal }: RunOptions = {},
): Promise<void> {
  const { shape } = variable;
  const [lagAxis, latAxis, lonAxis] = [lags.index, layout.rows.index, layout.columns.index];
  const [lagOf, rowOf, columnOf] = [lags, layout.rows, layout.columns].map((axis) =>
    placesOf(axis.order, shape[axis.index]),
  );
  const width = layout.columns.order.length;
  const cells = width * layout.rows.order.length;

  /** The wanted rows that a tile holds a part of, with where in the tile each begins. */
  const wantedIn = ({ start, count }: Slice) => {
    const strides = stridesOf(count);
    let found = [{ number: 0, origin: 0 }];
    for (const axis of index.axes) {
      found = found.flatMap(({ number, origin }) =>
        Array.from({ length: count[axis] }, (_, i) => ({
          number: number * shape[axis] + start[axis] + i,
          origin: origin + i * strides[axis],
        })),
      );
    }
    return found.filter(({ number }) => targets.has(number));
  };

  const scatter = (slice: Slice, tile: Tile) => {
    const { start, count } = slice;
    const steps = stridesOf(count).map((stride) => stride * tile.size);
    const columns = columnOf.subarray(start[lonAxis], start[lonAxis] + count[lonAxis]);
    for (const { number, origin } of wantedIn(slice)) {
      const row = targets.get(number) as Row;
      for (let l = 0; l < count[lagAxis]; l++) {
        for (let j = 0; j < count[latAxis]; j++) {
          const at = origin * tile.size + l * steps[lagAxis] + j * steps[latAxis];
          const base = lagOf[start[lagAxis] + l] * cells + rowOf[start[latAxis] + j] * width;
          const bad = copyLine(tile, at, steps[lonAxis], row, base, columns, factor);
          if (bad < 0) continue;
          const place = `${index.describe(number)}, lag ${Math.floor(bad / cells)}, ${describeCell(layout.grid, bad % cells)}`;
          throw new InputError(
            `${variable.label} holds NaN, an infinity or a fill value at ${place}: give every cell a number, 0 where there is no response`,
          );
        }
      }
    }
  };

  const slices = [...tilesOf(variable)].filter((slice) => wantedIn(slice).length > 0);
  const read = tileReader(variable);
  let next = slices.length > 0 ? read(slices[0]) : undefined;
  for (const [i, slice] of slices.entries()) {
    const tile = (await next) as Tile;
    throwIfAborted(signal);
    // The next tile is read while this one is copied. Its failure is met when it is awaited, or not at all.
    next = i + 1 < slices.length ? read(slices[i + 1]) : undefined;
    next?.catch(() => {});
    scatter(slice, tile);
    if (i % 16 === 0) onProgress?.({ step: "Reading the Jacobian", fraction: i / slices.length });
  }
}
