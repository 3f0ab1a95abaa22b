// The library: plain data in, plain data out. node.ts, deno.ts and browser.ts add a runtime to it.
export { ready } from "./core/load.ts";
export { AbortError, FluxfieldError, InputError, LimitError, NotPositiveDefiniteError } from "./errors.ts";
export { cellAreas, type Grid, globalGrid } from "./geo/grid.ts";
export type { Csr, Mesh, Region, Surface } from "./geo/types.ts";
export type * from "./model/problem.ts";
export type * from "./model/result.ts";
export type * from "./model/settings.ts";
export { MODEL_NAMES } from "./model/settings.ts";
export { formatMonth, monthOf } from "./month.ts";
export type { Files, InputFile, OutputFile } from "./platform/files.ts";
export { memoryFiles, toBlob } from "./platform/memory-files.ts";
export type { Progress, RunOptions, Store } from "./progress.ts";
export { VERSION } from "./version.ts";
