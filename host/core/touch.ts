// The first touch of a page of memory costs more than filling it, above all in a virtual machine. Idle cores can pay that
// while one thread fills the pages.
import type { RunOptions } from "../base/progress.ts";
import { platform } from "../platform/platform.ts";
import { Pool } from "./pool.ts";
import { CAN_SHARE } from "./shared.ts";
import { defineTask } from "./task.ts";

const PAGE_WORDS = 1024;
/** Fewer bytes than this do not repay the workers' start. */
const LEAST_BYTES = 5e8;

export const touchTask = defineTask("touch", (_, buffer: ArrayBufferLike): void => {
  const words = new Int32Array(buffer);
  // This write changes nothing, whatever another thread has put there.
  for (let at = 0; at < words.length; at += PAGE_WORDS) Atomics.or(words, at, 0);
});

/** Runs `fill`, which writes the `rows` of `sharedRows` from the first on, while workers touch them from the last. */
export async function whileTouching(
  rows: ArrayBufferView[],
  options: RunOptions,
  fill: () => Promise<void>,
): Promise<void> {
  const slabs = [...new Set(rows.map(({ buffer }) => buffer))].reverse();
  const bytes = slabs.reduce((sum, { byteLength }) => sum + byteLength, 0);
  if (!CAN_SHARE || bytes < LEAST_BYTES || (options.threads ?? platform().cores()) < 2) return fill();
  const pool = await Pool.open({ threads: 2 });
  // It ends early, with an error, when the pool is closed.
  pool.map(touchTask, slabs).catch(() => undefined);
  try {
    await fill();
  } finally {
    await pool.close();
  }
}
