import type { AnyTask } from "./core/task.ts";
import { touchTask } from "./core/touch.ts";
import { INVERSION_TASKS } from "./model/tasks.ts";
import { adjointMonth } from "./transport/solver/adjoint.ts";

/** Every task that a worker can run. */
export const TASKS: AnyTask[] = [adjointMonth, touchTask, ...INVERSION_TASKS];
