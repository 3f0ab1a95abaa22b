import { isGranted } from "./permissions.ts";
import type { Platform } from "./platform.ts";
import { spawnWebWorker } from "./web-workers.ts";

declare const Deno: {
  readFile(path: URL): Promise<Uint8Array<ArrayBuffer>>;
  systemMemoryInfo(): { total: number };
};

/** Deno's platform. `dist` is the folder that holds fluxfield.wasm and web-worker.js. */
export function denoPlatform(dist: URL): Platform {
  return {
    compile: async () => WebAssembly.compile(await Deno.readFile(new URL("fluxfield.wasm", dist))),
    spawn: () => spawnWebWorker(new URL("web-worker.js", dist)),
    cores: () => navigator.hardwareConcurrency,
    memory: () =>
      isGranted({ name: "sys", kind: "systemMemoryInfo" }) ? Deno.systemMemoryInfo().total : Number.POSITIVE_INFINITY,
  };
}
