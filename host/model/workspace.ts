// What each worker holds during an inversion, and the tasks that keep all workers' copies alike.
import type { Core } from "../core/core.ts";
import type { FloatArray, Matrix } from "../core/matrix.ts";
import { defineTask, type Task } from "../core/task.ts";
import { Field } from "./covariance/field.ts";
import type { Kernels } from "./covariance/kernels.ts";
import type { Design, Span } from "./design.ts";
import type { Operator } from "./operator/operator.ts";
import type { Regression } from "./regression.ts";

/** Arrays that one worker fills and all read. They lie in shared memory where there is any. */
export interface Tables {
  /** The Cholesky factor of the observation covariance, in block columns from the diagonal down. */
  factor: Float64Array[];
  /** Each observation's old lags in the compressed basis. */
  coefficients: Float32Array[];
  /** Each observation's full lags times each field's spatial covariance, in the compressed basis. */
  projected: FloatArray[];
  /** Each observation's covariance with the well-mixed part of an observation in each month. */
  wellMixed: Float64Array[];
}

/** The part of a workspace that the coordinator sets. */
export interface Settable extends Tables {
  operator: Operator;
  regression: Regression;
  kernels: Kernels;
}

export interface Workspace extends Settable {
  core: Core;
  design: Design;
  fields: Field[];
  /** The block column that this worker is factoring. */
  panel?: Matrix;
}

const KEY = "inversion";

/** A task on the workspace. Whatever it reserves in the core is released when it ends. */
export function workspaceTask<Input, Output>(
  name: string,
  run: (workspace: Workspace, input: Input) => Output,
): Task<Input, Output> {
  return defineTask(`${KEY}.${name}`, ({ core, state }, input: Input) =>
    core.scope(() => run(state.get(KEY) as Workspace, input)),
  );
}

export const openTask = defineTask(`${KEY}.open`, ({ core, state }, design: Design): void => {
  state.set(KEY, { core, design, fields: design.fields.map((field) => new Field(core, field)) });
});

export const setTask = workspaceTask("set", (workspace, changes: Partial<Settable>): void => {
  Object.assign(workspace, changes);
  changes.kernels?.fields.forEach((kernel, f) => {
    workspace.fields[f].use(kernel);
  });
  for (const field of workspace.fields) field.inBasis = undefined;
});

export const readTask = workspaceTask("read", (workspace, { table, span }: { table: keyof Tables; span: Span }) =>
  workspace[table].slice(span.first, span.first + span.count).map((row): FloatArray => row.slice()),
);

export const writeTask = workspaceTask(
  "write",
  (workspace, { table, first, rows }: { table: keyof Tables; first: number; rows: FloatArray[] }): void => {
    for (const [i, row] of rows.entries()) workspace[table][first + i].set(row);
  },
);
