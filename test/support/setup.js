// Gives tests that import the sources a platform and a loaded core.
import { loadCore } from "../../host/core/load.ts";
import { nodePlatform } from "../../host/platform/node.ts";
import { usePlatform } from "../../host/platform/platform.ts";

export const dist = new URL("../../dist/", import.meta.url);
usePlatform(nodePlatform(dist));
export const core = await loadCore();
