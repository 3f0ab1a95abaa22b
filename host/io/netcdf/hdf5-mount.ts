// Shows an InputFile to the HDF5 library, which reads synchronously from a file system of its own.
import { LimitError } from "../../errors.ts";
import type { InputFile } from "../../platform/files.ts";

/** The largest file that is read whole, where it cannot be read synchronously in pieces. */
const LARGEST_COPY = 2 ** 31 - 1;

/** The parts of Emscripten's file system that are used. */
export interface FileSystem {
  writeFile(path: string, bytes: Uint8Array): void;
  lookupPath(path: string): { node: { usedBytes: number; stream_ops: object } };
  unlink(path: string): void;
}

type ReadSync = (offset: number, target: Uint8Array) => void;

async function synchronousReader(file: InputFile): Promise<ReadSync> {
  if (file.readSync) return file.readSync.bind(file);
  if (file.size > LARGEST_COPY) {
    throw new LimitError(`Cannot read ${file.name} here, as it is NetCDF-4 and past 2 GiB: read it in a worker`);
  }
  const bytes = new Uint8Array(file.size);
  await file.read(0, bytes);
  return (offset, target) => target.set(bytes.subarray(offset, offset + target.length));
}

let mounted = 0;

/** Returns the file's path in `fileSystem`. No bytes are held there: each read goes to the file. */
export async function mount(fileSystem: FileSystem, file: InputFile): Promise<string> {
  const readSync = await synchronousReader(file);
  const path = `/input-${mounted++}`;
  fileSystem.writeFile(path, new Uint8Array(0));
  const { node } = fileSystem.lookupPath(path);
  node.usedBytes = file.size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_stream: unknown, heap: Int8Array, at: number, length: number, position: number): number {
      const count = Math.max(0, Math.min(length, file.size - position));
      if (count > 0) readSync(position, new Uint8Array(heap.buffer, heap.byteOffset + at, count));
      return count;
    },
  };
  return path;
}
