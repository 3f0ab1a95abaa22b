// The part of the library that only runtimes with a disk have.
export { cacheFolder, diskStore } from "./disk-store.ts";
export { nodeFiles as diskFiles } from "./node-files.ts";
export { type OutputFolder, openOutputFolder } from "./output-folder.ts";
