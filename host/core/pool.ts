import { throwIfAborted, unpackError } from "../base/errors.ts";
import type { RunOptions } from "../base/progress.ts";
import { platform, workerFailure } from "../platform/platform.ts";
import { coreModule, loadCore, ready } from "./load.ts";
import type { Reply, Request, Task, TaskContext } from "./task.ts";

/** One worker, or the calling thread. It runs its tasks in the order given. */
export interface Lane {
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
  close(): Promise<unknown>;
}

/** Milliseconds that the calling thread works before it lets events, such as an abort, through. */
const LONGEST_TURN = 100;

async function ownLane(signal: AbortSignal | undefined): Promise<Lane> {
  const context: TaskContext = { core: await loadCore(), state: new Map() };
  let lastPause = performance.now();
  let queue: Promise<unknown> = Promise.resolve();
  return {
    run(task, input) {
      const result = queue.then(async () => {
        if (performance.now() - lastPause > LONGEST_TURN) {
          await new Promise((resolve) => setTimeout(resolve));
          lastPause = performance.now();
        }
        throwIfAborted(signal);
        return task.run(context, input);
      });
      queue = result.catch(() => undefined);
      return result;
    },
    close: async () => context.state.clear(),
  };
}

function workerLane(module: WebAssembly.Module, signal: AbortSignal | undefined): Lane {
  const worker = platform().spawn();
  const waiting: { resolve(output: never): void; reject(error: unknown): void }[] = [];
  let failure: unknown;
  const fail = (error: unknown): void => {
    failure ??= error;
    for (const caller of waiting.splice(0)) caller.reject(failure);
  };
  const onAbort = (): void => {
    try {
      throwIfAborted(signal);
    } catch (error) {
      fail(error);
    }
  };
  signal?.addEventListener("abort", onAbort);
  onAbort();
  worker.onError(fail);
  worker.onMessage((message) => {
    const reply = message as Reply;
    const caller = waiting.shift();
    if ("error" in reply) caller?.reject(unpackError(reply.error));
    else caller?.resolve(reply.output as never);
  });
  try {
    worker.post({ module } satisfies Request);
  } catch (error) {
    fail(workerFailure(String(error), error));
  }
  return {
    run: (task, input) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        worker.post({ name: task.name, input } satisfies Request);
        waiting.push({ resolve, reject });
      }),
    async close() {
      signal?.removeEventListener("abort", onAbort);
      fail(new Error("The workers were closed"));
      await worker.terminate();
    },
  };
}

/** Shares tasks among lanes. Callers cut work without regard to the lane count, so results never depend on it. */
export class Pool {
  readonly lanes: Lane[];

  private constructor(lanes: Lane[]) {
    this.lanes = lanes;
  }

  /** One thread means the calling thread, with no worker. */
  static async open({ threads = platform().cores(), signal }: RunOptions = {}): Promise<Pool> {
    throwIfAborted(signal);
    await ready();
    if (threads <= 1) return new Pool([await ownLane(signal)]);
    const module = await coreModule();
    const pool = new Pool([]);
    try {
      while (pool.lanes.length < threads) pool.lanes.push(workerLane(module, signal));
    } catch (error) {
      await pool.close();
      throw workerFailure(`it could not be started (${error}). Use fewer threads`, error);
    }
    return pool;
  }

  /** Runs `task` once in every lane, to set up state there. */
  broadcast<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output[]> {
    return Promise.all(this.lanes.map((lane) => lane.run(task, input)));
  }

  /** Hands items 0 to `count - 1`, in order, to whichever lane is free. After a failure it starts no more. */
  async each(count: number, work: (lane: Lane, item: number) => Promise<void>): Promise<void> {
    let next = 0;
    const failures: unknown[] = [];
    const drain = async (lane: Lane): Promise<void> => {
      while (next < count && failures.length === 0) await work(lane, next++).catch((error) => failures.push(error));
    };
    await Promise.all(this.lanes.map(drain));
    if (failures.length > 0) throw failures[0];
  }

  /** The results of different jobs, each in whichever lane is free. */
  async all<const Results extends unknown[]>(
    jobs: { [K in keyof Results]: (lane: Lane) => Promise<Results[K]> },
  ): Promise<Results> {
    const results: unknown[] = [];
    await this.each(jobs.length, async (lane, item) => {
      results[item] = await jobs[item](lane);
    });
    return results as Results;
  }

  /** The outputs of `task` for `inputs`, in their order. */
  async map<Input, Output>(
    task: Task<Input, Output>,
    inputs: Input[],
    onDone?: (fraction: number) => void,
  ): Promise<Output[]> {
    const outputs = new Array<Output>(inputs.length);
    let done = 0;
    await this.each(inputs.length, async (lane, item) => {
      outputs[item] = await lane.run(task, inputs[item]);
      onDone?.(++done / inputs.length);
    });
    return outputs;
  }

  /** Hands each output to `use` in the order of `inputs`, so that sums repeat exactly, and then drops it. */
  async fold<Input, Output>(
    task: Task<Input, Output>,
    inputs: Input[],
    use: (output: Output, item: number) => void,
  ): Promise<void> {
    const early = new Map<number, Output>();
    let next = 0;
    await this.each(inputs.length, async (lane, item) => {
      early.set(item, await lane.run(task, inputs[item]));
      for (; early.has(next); next++) {
        use(early.get(next) as Output, next);
        early.delete(next);
      }
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.lanes.map((lane) => lane.close()));
  }
}
