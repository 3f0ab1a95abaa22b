// The part of the library that only runtimes with a disk have.
import type { Files } from "./files.ts";
import { nodeFiles } from "./node-files.ts";

export { cacheFolder, diskStore } from "./disk-store.ts";
export { type OutputFolder, openOutputFolder } from "./output-folder.ts";

/** The disk, as a source of inputs. Relative paths start at the working folder. */
export const diskFiles: Files = nodeFiles;
