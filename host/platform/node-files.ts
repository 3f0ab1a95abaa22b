import { closeSync, openSync, readSync } from "node:fs";
import { open, readdir, stat } from "node:fs/promises";
import { InputError } from "../errors.ts";
import type { Files } from "./files.ts";

const LARGEST_READ = 1 << 30;

async function readInto(path: string, offset: number, target: Uint8Array): Promise<void> {
  const handle = await open(path);
  try {
    for (let done = 0; done < target.length; ) {
      const { bytesRead } = await handle.read(
        target,
        done,
        Math.min(target.length - done, LARGEST_READ),
        offset + done,
      );
      if (bytesRead === 0)
        throw new InputError(`${path} ends early, at byte ${offset + done}: copy or download it again`);
      done += bytesRead;
    }
  } finally {
    await handle.close();
  }
}

function readIntoSync(path: string, offset: number, target: Uint8Array): void {
  const handle = openSync(path, "r");
  try {
    for (let done = 0; done < target.length; ) {
      const count = readSync(handle, target, done, Math.min(target.length - done, LARGEST_READ), offset + done);
      if (count === 0) throw new InputError(`${path} ends early, at byte ${offset + done}: copy or download it again`);
      done += count;
    }
  } finally {
    closeSync(handle);
  }
}

/** The disk, as Node sees it. */
export const nodeFiles: Files = {
  async open(path) {
    const found = await stat(path).catch(() => undefined);
    if (!found?.isFile()) throw new InputError(`Cannot open ${path}: there is no such file. Check the path`);
    return {
      name: path,
      size: found.size,
      native: path,
      read: (offset, target) => readInto(path, offset, target),
      readSync: (offset, target) => readIntoSync(path, offset, target),
    };
  },
  async list(folder) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  },
};
