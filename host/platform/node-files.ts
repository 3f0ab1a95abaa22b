import { closeSync, openSync, readlinkSync, readSync, statSync } from "node:fs";
import { open, readdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import process from "node:process";
import { InputError } from "../base/errors.ts";
import { systemReason } from "./disk-errors.ts";
import { endsEarly, type Files } from "./files.ts";
import { followPath, normalisePath } from "./paths.ts";
import { IS_DENO, isGranted } from "./permissions.ts";

const LARGEST_READ = 1 << 30;
/** Fewer bytes than this are read at once, since the three trips to another thread would take ten times as long. */
const LEAST_AWAITED = 1024;

async function readInto(path: string, offset: number, target: Uint8Array): Promise<void> {
  if (target.length < LEAST_AWAITED) return readIntoSync(path, offset, target);
  const handle = await open(path);
  try {
    for (let done = 0; done < target.length; ) {
      const wanted = Math.min(target.length - done, LARGEST_READ);
      const { bytesRead } = await handle.read(target, done, wanted, offset + done);
      if (bytesRead === 0) throw endsEarly(path, offset + done);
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
      if (count === 0) throw endsEarly(path, offset + done);
      done += count;
    }
  } finally {
    closeSync(handle);
  }
}

const isAbsent = (error: unknown): boolean => /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "");

function cannotOpen(path: string, error: unknown): unknown {
  const reason = isAbsent(error) ? "there is no such file. Check the path" : systemReason(error);
  return reason ? new InputError(`Cannot open ${path}: ${reason}`) : error;
}

function sizeOf(path: string): number {
  const found = statSync(path);
  if (found.isDirectory()) throw new InputError(`Cannot open ${path}: it is a folder. Name a file in it`);
  if (!found.isFile()) throw new InputError(`Cannot open ${path}: it is a pipe or a device. Save it as a file first`);
  closeSync(openSync(path, "r"));
  return found.size;
}

function linkTarget(path: string): string | undefined {
  // Windows takes ".." away before it looks at the disk.
  if (process.platform === "win32" || !isGranted({ name: "read", path })) return undefined;
  try {
    const target = readlinkSync(path);
    // This also fails for a loop of links, and for a link to a file.
    statSync(`${path}/.`);
    if (!isGranted({ name: "read", path: dirname(path) })) return target;
    const [real, written] = [`${path}/..`, dirname(path)].map((folder) => statSync(folder, { bigint: true }));
    // Deno too takes ".." away first, and so finds the two alike.
    return !IS_DENO && real.dev === written.dev && real.ino === written.ino ? undefined : target;
  } catch {
    return undefined;
  }
}

/** `path`, in a form that can be joined to others as text. That differs only where ".." follows a symbolic link. */
export function diskPath(path: string): string {
  const followed = followPath(path, { linkTarget });
  return followed === normalisePath(path) ? path : followed;
}

/** The disk, in Node and Deno. Relative paths start at the working folder. */
export const nodeFiles: Files = {
  async open(path) {
    try {
      return {
        name: path,
        size: sizeOf(path),
        read: (offset, target) => readInto(path, offset, target),
        readSync: (offset, target) => readIntoSync(path, offset, target),
      };
    } catch (error) {
      throw cannotOpen(path, error);
    }
  },
  linkTarget,
  async list(folder) {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      if (isAbsent(error)) return [];
      throw cannotOpen(folder, error);
    });
    return Promise.all(
      entries.map(async (entry) => {
        const target = entry.isSymbolicLink() ? await stat(join(folder, entry.name)).catch(() => entry) : entry;
        return { name: entry.name, isFolder: target.isDirectory() };
      }),
    );
  },
};
