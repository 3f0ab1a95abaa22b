// A pool's worker in Deno and browsers, built as dist/web-worker.js.
import { serveTasks } from "../core/task.ts";
import { TASKS } from "../tasks.ts";
import { parentPort } from "./web-workers.ts";

serveTasks(TASKS, parentPort());
