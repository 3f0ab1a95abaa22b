import type { AnyTask } from "./core/task.ts";

/** Every task that a worker can run. */
export const TASKS: AnyTask[] = [];
