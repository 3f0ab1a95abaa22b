// Products with the uncompressed Jacobian in f64, shared among the workers.
import { Matrix } from "../../core/matrix.ts";
import { sharedBuffer } from "../../core/shared.ts";
import { type Span, split } from "../design.ts";
import type { Solver } from "../solver.ts";
import { workspaceTask } from "../workspace.ts";
import { batchSize, wholeOperator } from "./operator.ts";
import { adjoint, forward } from "./products.ts";

export const forwardTask = workspaceTask("forward", (workspace, input: { span: Span; fluxes: Float64Array }) => {
  const { core, design } = workspace;
  const fluxes = Matrix.from(core, input.fluxes, input.fluxes.length / (design.months * design.cells));
  return forward(workspace, wholeOperator(design, "f64"), input.span, fluxes).t.toArray();
});

export const adjointTask = workspaceTask("adjoint", (workspace, { z, months }: { z: Float64Array; months: Span }) => {
  const { core, design } = workspace;
  return adjoint(workspace, wholeOperator(design, "f64"), Matrix.from(core, z, z.length), months).toArray();
});

/** Every observation's response to each of `count` fluxes, which `fluxAt` makes as they are needed. */
export async function respond(
  { design, pool }: Solver,
  count: number,
  fluxAt: (index: number) => Float64Array,
): Promise<Float64Array[]> {
  const length = design.months * design.cells;
  const spans = [design.fitted, design.holdout].flatMap((span) => split(span, 700));
  const responses = Array.from({ length: count }, () => new Float64Array(design.all.count));
  for (const batch of split({ first: 0, count }, batchSize(design, "f64", 8))) {
    const fluxes = new Float64Array(sharedBuffer(8 * batch.count * length));
    for (let k = 0; k < batch.count; k++) fluxes.set(fluxAt(batch.first + k), k * length);
    const inputs = spans.map((span) => ({ span, fluxes }));
    await pool.fold(forwardTask, inputs, (values, item) => {
      const { first, count: rows } = spans[item];
      for (let k = 0; k < batch.count; k++)
        responses[batch.first + k].set(values.subarray(k * rows, (k + 1) * rows), first);
    });
  }
  return responses;
}

/** Jᵀ z, for one value at each fitted observation. */
export async function backProject({ design, pool }: Solver, z: Float64Array): Promise<Float64Array> {
  const flux = new Float64Array(design.months * design.cells);
  const inputs = split({ first: 0, count: design.months }, 12).map((months) => ({ z, months }));
  await pool.fold(adjointTask, inputs, (values, item) => flux.set(values, inputs[item].months.first * design.cells));
  return flux;
}
