// The forward model, in f64. It serves the diagnostics, and is what the adjoint is checked against.
import type { Core } from "../../core/core.ts";
import type { Atmosphere } from "../atmosphere.ts";
import type { Probe } from "../probe.ts";
import type { Exchange } from "./exchange.ts";
import { factorStep, putStep, type StepKernels } from "./factor.ts";

/** Tracers that the core advances together. */
const PACKET = 8;

export interface ForwardTracer {
  /** The mixing ratio in each box. */
  state: Float64Array;
  /** What each cell emits in the month, as the rise that it gives the well-mixed atmosphere. */
  emission: Float64Array;
}

/** Advances up to eight tracers by a month, in place. Returns each one's monthly mean at each probe. */
export function forwardMonth(
  core: Core,
  model: { atmosphere: Atmosphere; exchange: Exchange },
  tracers: ForwardTracer[],
  probes: Probe[] = [],
): Float64Array[] {
  if (tracers.length > PACKET) throw new RangeError(`Cannot advance ${tracers.length} tracers at once`);
  const { cells, boxes } = model.atmosphere;
  const { steps, sweeps } = model.exchange;
  return core.scope(() => {
    const stepAt = putStep(core, factorStep(model.atmosphere, model.exchange, "forward"));
    const stateAt = core.scratch(8 * PACKET * boxes);
    const emittedAt = core.scratch(8 * PACKET * cells);
    const packet = core.f64(stateAt, PACKET * boxes).fill(0);
    const emitted = core.f64(emittedAt, PACKET * cells).fill(0);
    const lowestAir = sweeps[2].before.subarray(boxes - cells);
    tracers.forEach(({ state, emission }, lane) => {
      for (let box = 0; box < boxes; box++) packet[box * PACKET + lane] = state[box];
      for (let cell = 0; cell < cells; cell++) emitted[cell * PACKET + lane] = emission[cell] / steps / lowestAir[cell];
    });
    const means = tracers.map(() => new Float64Array(probes.length));
    for (let done = 0; done <= steps; done++) {
      if (done > 0) core.kernels<StepKernels>().transportForward(stepAt, stateAt, emittedAt);
      const share = (done === 0 || done === steps ? 0.5 : 1) / steps;
      means.forEach((mean, lane) => {
        probes.forEach((probe, i) => {
          for (const { box, weight } of probe) mean[i] += share * weight * packet[box * PACKET + lane];
        });
      });
    }
    tracers.forEach(({ state }, lane) => {
      for (let box = 0; box < boxes; box++) state[box] = packet[box * PACKET + lane];
    });
    return means;
  });
}
