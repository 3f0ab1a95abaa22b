import type { RandomStream } from "../core/random.ts";

const USES = [
  "fingerprint",
  "basis",
  "score",
  "check",
  "variance",
  "bekas",
  "draws",
  "simulation",
  "doubts",
  "known",
  "deflation",
] as const;

/** A random stream that no other use, and no other index, shares. */
export function streamFor(use: (typeof USES)[number], seed: number, index = 0): RandomStream {
  return { seed, stream: USES.indexOf(use) * 2 ** 40 + index * 2 ** 20 };
}
