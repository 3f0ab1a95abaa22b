// The build writes dist/fluxfield.wasm and dist/web-worker.js into the browser library as text, since bundlers do not
// agree on how to carry files beside a script. A page that bundles fluxfield so has nothing to copy.
import type { BrowserAssets } from "./browser.ts";

declare const EMBEDDED_WASM_BASE64: string;
declare const EMBEDDED_WORKER_SOURCE: string;

let workerUrl: string | undefined;

export const embeddedAssets: BrowserAssets = {
  wasm: async () => Uint8Array.from(atob(EMBEDDED_WASM_BASE64), (character) => character.charCodeAt(0)),
  worker() {
    workerUrl ??= URL.createObjectURL(new Blob([EMBEDDED_WORKER_SOURCE], { type: "text/javascript" }));
    return workerUrl;
  },
};
