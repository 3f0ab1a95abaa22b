import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

/** A SHA-256, in hex, of plain data: objects in any key order, arrays, typed arrays and primitives. */
export function hashOf(value: unknown): string {
  const hash = sha256.create();
  const add = (item: unknown): void => {
    if (ArrayBuffer.isView(item)) {
      hash.update(`${item.constructor.name}:${item.byteLength}:`);
      hash.update(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    } else if (typeof item === "object" && item !== null) {
      const entries = Object.entries(item).filter(([, inner]) => inner !== undefined);
      if (!Array.isArray(item)) entries.sort(([a], [b]) => (a < b ? -1 : 1));
      hash.update(`{${entries.length}:`);
      for (const entry of entries) entry.forEach(add);
    } else {
      hash.update(`${typeof item}:${String(item).length}:${String(item)}`);
    }
  };
  add(value);
  return bytesToHex(hash.digest());
}
