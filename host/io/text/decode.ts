import { Gunzip } from "fflate";
import { InputError, LimitError } from "../../errors.ts";
import type { InputFile } from "../../platform/files.ts";

/** The largest text file, before and after decompression. A JavaScript string holds little more. */
export const LARGEST_TEXT = 500_000_000;
/** Deflate expands by at most 1,032 times, so one piece adds at most 68 MB. */
const GZIP_PIECE = 1 << 16;

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, "\x1f\x8b");
}

export function isNetcdf(bytes: Uint8Array): boolean {
  return ["\x89HDF", "CDF\x01", "CDF\x02", "CDF\x05"].some((signature) => startsWith(bytes, signature));
}

function tooLarge(name: string, limit: number): LimitError {
  return new LimitError(
    `${name} holds more than the limit of ${limit / 1e6} MB: check that it is the right file, or split it`,
  );
}

function gunzip(packed: Uint8Array, name: string, limit: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    size += piece.length;
    if (size > limit) throw tooLarge(name, limit);
    pieces.push(piece);
  });
  try {
    for (let at = 0; at < packed.length; at += GZIP_PIECE) {
      stream.push(packed.subarray(at, at + GZIP_PIECE), at + GZIP_PIECE >= packed.length);
    }
  } catch (error) {
    if (error instanceof LimitError) throw error;
    throw new InputError(`${name} is a cut or damaged gzip file: copy or download it again`);
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** A whole file, decompressed where it is gzipped. */
export async function readBytes(file: InputFile, limit = LARGEST_TEXT): Promise<Uint8Array> {
  if (file.size > limit) throw tooLarge(file.name, limit);
  const bytes = new Uint8Array(file.size);
  await file.read(0, bytes);
  return isGzip(bytes) ? gunzip(bytes, file.name, limit) : bytes;
}

export function decodeText(bytes: Uint8Array, _name: string): { text: string } {
  return { text: new TextDecoder().decode(bytes) };
}
