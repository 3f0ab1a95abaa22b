// One month of the adjoint model, for a packet of tracers.
//
// A state is a monthly mean's sensitivity to tracer mass in each box, in units of the well-mixed sensitivity, less 1.
// A uniform state stays as it is, so the offset changes nothing but lets f32 rounding fade with the signal.
import { defineTask } from "../../core/task.ts";
import { LAYERS } from "../atmosphere.ts";
import type { Probe } from "../probe.ts";
import { putStep, type Step, type StepKernels } from "./factor.ts";

/** Tracers that the core advances together. */
export const PACKET = 16;

/** A state at the month's end, or the probe whose mean is taken in this month, with its weights divided by air mass. */
export type AdjointTracer = Float32Array | Probe;

export interface AdjointResult {
  /** At the month's start. */
  state: Float32Array;
  /** The sensitivity to each cell's flux in this month, in the state's units. */
  response: Float32Array;
}

function unpack(packet: Float32Array, lane: number, scale: number): Float32Array {
  const values = new Float32Array(packet.length / PACKET);
  for (let i = 0; i < values.length; i++) values[i] = packet[i * PACKET + lane] * scale;
  return values;
}

export const adjointMonth = defineTask(
  "transport.adjointMonth",
  ({ core }, { step, tracers }: { step: Step; tracers: AdjointTracer[] }): AdjointResult[] =>
    core.scope(() => {
      const cells = step.columns * step.rows;
      const stepAt = putStep(core, step);
      const stateAt = core.scratch(4 * PACKET * cells * LAYERS);
      const responseAt = core.scratch(4 * PACKET * cells);
      const state = core.f32(stateAt, PACKET * cells * LAYERS).fill(-1);
      const response = core.f32(responseAt, PACKET * cells).fill(0);
      tracers.forEach((tracer, lane) => {
        if (tracer instanceof Float32Array)
          for (let i = 0; i < tracer.length; i++) state[i * PACKET + lane] = tracer[i];
      });
      const sample = (share: number): void => {
        tracers.forEach((tracer, lane) => {
          if (tracer instanceof Float32Array) return;
          for (const { box, weight } of tracer) state[box * PACKET + lane] += (weight * share) / step.count;
        });
      };
      // The monthly mean is a trapezoid sum over the steps.
      sample(0.5);
      for (let left = step.count; left > 0; left--) {
        core.kernels<StepKernels>().transportAdjoint(stepAt, stateAt, responseAt);
        sample(left > 1 ? 1 : 0.5);
      }
      return tracers.map((_, lane) => ({
        state: unpack(state, lane, 1),
        response: unpack(response, lane, 1 / step.count),
      }));
    }),
);
