// One time step of the transport model, and of its adjoint: three implicit sweeps, one along each direction.
// A state holds a packet of tracers for each box, with longitude running fastest and the top layer first.
import { FACTORS, PACKET, solveLine } from "./line";

/** The state's shape, and the factors of the zonal, meridional and vertical lines, end to end. */
@unmanaged
class Step {
  columns: i32;
  rows: i32;
  layers: i32;
  factors: usize;

  @inline
  get layerBytes(): usize {
    return <usize>(this.columns * this.rows) * PACKET;
  }

  @inline
  lowestLayer(state: usize): usize {
    return state + <usize>(this.layers - 1) * this.layerBytes;
  }

  /** Where a direction's factors start for a layer. */
  @inline
  factorsOf<T>(direction: i32, layer: i32): usize {
    return this.factors + <usize>((direction * this.layers + layer) * this.columns * this.rows) * FACTORS * sizeof<T>();
  }
}

function sweepZonal<T>(step: Step, state: usize, layer: i32): void {
  const first = state + <usize>layer * step.layerBytes;
  let factors = step.factorsOf<T>(0, layer);
  for (let row = 0; row < step.rows; row++) {
    factors = solveLine<T>(factors, first + <usize>(row * step.columns) * PACKET, PACKET, step.columns);
  }
}

function sweepMeridional<T>(step: Step, state: usize, layer: i32): void {
  const first = state + <usize>layer * step.layerBytes;
  let factors = step.factorsOf<T>(1, layer);
  for (let column = 0; column < step.columns; column++) {
    factors = solveLine<T>(factors, first + <usize>column * PACKET, <usize>step.columns * PACKET, step.rows);
  }
}

function sweepVertical<T>(step: Step, state: usize): void {
  const stride = step.layerBytes;
  let factors = step.factorsOf<T>(2, 0);
  for (let top = state; top < state + stride; top += PACKET) factors = solveLine<T>(factors, top, stride, step.layers);
}

function addLayer<T>(target: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(target + at, v128.add<T>(v128.load(target + at), v128.load(source + at)));
  }
}

/** Advances f64 mixing ratios by a step. `emitted` is what the step's surface flux adds to the lowest layer. */
export function transportForward(step: Step, state: usize, emitted: usize): void {
  for (let layer = 0; layer < step.layers; layer++) {
    sweepZonal<f64>(step, state, layer);
    sweepMeridional<f64>(step, state, layer);
  }
  addLayer<f64>(step.lowestLayer(state), emitted, step.layerBytes);
  sweepVertical<f64>(step, state);
}

/**
 * Takes f32 sensitivities to tracer mass a step back, given the factors of the transposed systems. Adds the
 * sensitivity to the step's surface flux to `response`.
 */
export function transportAdjoint(step: Step, state: usize, response: usize): void {
  sweepVertical<f32>(step, state);
  addLayer<f32>(response, step.lowestLayer(state), step.layerBytes);
  for (let layer = 0; layer < step.layers; layer++) {
    sweepMeridional<f32>(step, state, layer);
    sweepZonal<f32>(step, state, layer);
  }
}
