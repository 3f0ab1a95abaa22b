/** Whether workers can see one copy of an array. Pages without cross-origin isolation cannot. */
export const CAN_SHARE: boolean = typeof SharedArrayBuffer !== "undefined";

/** A zeroed buffer that reaches workers without a copy where the runtime allows. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  return CAN_SHARE ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

const SLAB_BYTES = 1 << 27;

/** `count` zeroed rows of `length` values, cut from shared slabs so that no one buffer is large. */
export function sharedRows<Row extends Float32Array | Float64Array>(
  type: { new (buffer: ArrayBufferLike, offset: number, length: number): Row; BYTES_PER_ELEMENT: number },
  count: number,
  length: number,
): Row[] {
  const rowBytes = length * type.BYTES_PER_ELEMENT;
  const perSlab = Math.max(1, Math.floor(SLAB_BYTES / Math.max(1, rowBytes)));
  const rows: Row[] = [];
  while (rows.length < count) {
    const inSlab = Math.min(perSlab, count - rows.length);
    const slab = sharedBuffer(inSlab * rowBytes);
    for (let i = 0; i < inSlab; i++) rows.push(new type(slab, i * rowBytes, length));
  }
  return rows;
}
