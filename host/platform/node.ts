import { readFile } from "node:fs/promises";
import { availableParallelism, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import type { Platform } from "./platform.ts";

/** Node's platform. `dist` is the folder that holds fluxfield.wasm and worker.js. */
export function nodePlatform(dist: URL): Platform {
  return {
    compile: async () => WebAssembly.compile(await readFile(new URL("fluxfield.wasm", dist))),
    spawn() {
      const worker = new Worker(new URL("worker.js", dist), { execArgv: [] });
      return {
        post: (message, transfer) => worker.postMessage(message, transfer),
        onMessage: (listener) => worker.on("message", listener),
        onError: (listener) => worker.on("error", listener),
        terminate: () => worker.terminate(),
      };
    },
    cores: availableParallelism,
    memory: () => Math.min(totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY),
  };
}
