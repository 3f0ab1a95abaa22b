// Inverts the problem in a file a hundred times, and prints the memory in use after every tenth run.
// Of every ten runs, one is on workers and one is stopped half way. Needs --expose-gc.
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { deserialize } from "node:v8";
import { AbortError, invert } from "fluxfield";

const { problem, settings } = structuredClone(deserialize(readFileSync(process.argv[2])));
const samples = [];
for (let run = 1; run <= 100; run++) {
  const stop = new AbortController();
  const onProgress = ({ step }) => run % 10 === 3 && /posterior/.test(step) && stop.abort();
  await invert(problem, settings, { threads: run % 10 === 5 ? 2 : 1, signal: stop.signal, onProgress }).catch(
    (error) => {
      if (!(error instanceof AbortError)) throw error;
    },
  );
  if (run % 10 !== 0) continue;
  for (let pass = 0; pass < 2; pass++) await setTimeout(5, globalThis.gc());
  const { heapUsed, external, rss } = process.memoryUsage();
  samples.push({ held: heapUsed + external, rss });
}
console.log(JSON.stringify(samples));
