// The list of the files that fluxfield wrote into a folder, with their SHA-256, to tell them from the user's own.

import { createHash } from "node:crypto";
import { closeSync, lstatSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST } from "./files.ts";
import { isInside } from "./staging.ts";

const PIECE_BYTES = 1 << 22;

export function formatManifest(hashes: Iterable<[string, string]>): string {
  return `${JSON.stringify({ version: 1, files: Object.fromEntries(hashes) }, null, 2)}\n`;
}

export function readManifest(folder: string): Map<string, string> {
  try {
    const { files } = JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"));
    return new Map(Object.entries<string>(files).filter(([name]) => isInside(name)));
  } catch {
    return new Map();
  }
}

function hashFile(path: string): string {
  const [hash, piece, handle] = [createHash("sha256"), new Uint8Array(PIECE_BYTES), openSync(path, "r")];
  try {
    for (let count = readSync(handle, piece); count > 0; count = readSync(handle, piece)) {
      hash.update(piece.subarray(0, count));
    }
    return hash.digest("hex");
  } finally {
    closeSync(handle);
  }
}

export function isUnchanged(path: string, hash: string | undefined): boolean {
  try {
    return lstatSync(path).isFile() && hashFile(path) === hash;
  } catch {
    return false;
  }
}
