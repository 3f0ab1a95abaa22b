// Stored bytes to numbers and text.
import { type Attributes, type NumberType, TYPE_BYTES } from "./types.ts";

const GETTERS: Record<NumberType, (view: DataView, at: number, little: boolean) => number> = {
  i8: (view, at) => view.getInt8(at),
  u8: (view, at) => view.getUint8(at),
  i16: (view, at, little) => view.getInt16(at, little),
  u16: (view, at, little) => view.getUint16(at, little),
  i32: (view, at, little) => view.getInt32(at, little),
  u32: (view, at, little) => view.getUint32(at, little),
  i64: (view, at, little) => Number(view.getBigInt64(at, little)),
  u64: (view, at, little) => Number(view.getBigUint64(at, little)),
  f32: (view, at, little) => view.getFloat32(at, little),
  f64: (view, at, little) => view.getFloat64(at, little),
};

export function decodeNumbers(bytes: Uint8Array, type: NumberType, little: boolean): Float64Array {
  const size = TYPE_BYTES[type];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(bytes.length / size);
  // The two types that large fields have get loops of their own, which the engine compiles without a call.
  if (type === "f32") for (let i = 0; i < values.length; i++) values[i] = view.getFloat32(4 * i, little);
  else if (type === "f64") for (let i = 0; i < values.length; i++) values[i] = view.getFloat64(8 * i, little);
  else for (let i = 0, get = GETTERS[type]; i < values.length; i++) values[i] = get(view, size * i, little);
  return values;
}

const UTF8 = new TextDecoder();

/** UTF-8 up to the first zero byte, without spaces around it. */
export function decodeText(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return UTF8.decode(end < 0 ? bytes : bytes.subarray(0, end)).trim();
}

/** What the NetCDF library leaves in values that were never written. Bytes have no such value. */
const DEFAULT_FILLS: Partial<Record<NumberType, number>> = {
  i16: -32_767,
  u16: 65_535,
  i32: -2_147_483_647,
  u32: 4_294_967_295,
  i64: Number(-9_223_372_036_854_775_806n),
  u64: Number(18_446_744_073_709_551_614n),
  f32: 9.969209968386869e36,
  f64: 9.969209968386869e36,
};

/** How stored numbers become values, after the CF conventions: value = stored x scale + offset. */
export interface Packing {
  /** The type to read the bytes as, which `_Unsigned` may change. */
  type: NumberType;
  scale: number;
  offset: number;
  /** Stored numbers that mean "missing". */
  fills: number[];
  /** Stored numbers outside this range are missing too. */
  least: number;
  most: number;
}

/** A numeric attribute. Some writers store numbers as text. */
export function numbersOf(attributes: Attributes, name: string): number[] {
  const value = attributes.get(name) ?? [];
  if (typeof value !== "string") return value;
  const parsed = value.split(/[\s,]+/).map((word) => Number.parseFloat(word));
  return parsed.filter((number) => !Number.isNaN(number));
}

export function packingOf(stored: NumberType, attributes: Attributes): Packing {
  const numbers = (name: string) => numbersOf(attributes, name);
  const unsigned = stored.startsWith("i") && String(attributes.get("_Unsigned")).toLowerCase() === "true";
  const type = (unsigned ? stored.replace("i", "u") : stored) as NumberType;
  const asStored = (value: number) => {
    if (unsigned && value < 0) return value + Number(1n << BigInt(8 * TYPE_BYTES[type]));
    return type === "f32" ? Math.fround(value) : value;
  };
  const [scale = 1] = numbers("scale_factor");
  const [offset = 0] = numbers("add_offset");
  const packedIntegers = (scale !== 1 || offset !== 0) && !type.startsWith("f");
  const fills = [...numbers("_FillValue"), ...numbers("missing_value")].map(asStored);
  const defaultFill = DEFAULT_FILLS[type];
  if (!attributes.has("_FillValue") && !packedIntegers && defaultFill) fills.push(defaultFill);
  // Writers disagree on whether a packed variable's valid range is packed, so only an unpacked one's is applied.
  const range = scale !== 1 || offset !== 0 ? [] : [numbers("valid_range"), numbers("valid_min"), numbers("valid_max")];
  const least = asStored(range[0]?.[0] ?? range[1]?.[0] ?? Number.NaN);
  const most = asStored(range[0]?.[1] ?? range[2]?.[0] ?? Number.NaN);
  return {
    type,
    scale,
    offset,
    fills: fills.filter((fill) => !Number.isNaN(fill)),
    least: Number.isNaN(least) ? Number.NEGATIVE_INFINITY : least,
    most: Number.isNaN(most) ? Number.POSITIVE_INFINITY : most,
  };
}

/** Unpacks in place. Missing values become NaN. */
export function unpack(values: Float64Array, { scale, offset, fills, least, most }: Packing): void {
  for (const fill of fills) {
    for (let i = 0; i < values.length; i++) if (values[i] === fill) values[i] = Number.NaN;
  }
  if (Number.isFinite(least) || Number.isFinite(most)) {
    for (let i = 0; i < values.length; i++) if (values[i] < least || values[i] > most) values[i] = Number.NaN;
  }
  if (scale !== 1 || offset !== 0) for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
}
