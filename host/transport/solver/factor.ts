// Factors a step's line systems for the core (assembly/transport/line.ts).
//
// A sweep solves T c' = diag(before) c for the mixing ratios c', where T_ij is minus the air that goes from box j to
// box i, and T_ii is `after` plus all that leaves box i. T's columns sum to `after`, which conserves the tracer, and
// its rows to `before`, which keeps a uniform tracer uniform. The adjoint solves Tᵀ λ' = diag(after) λ.
import type { Core } from "../../core/core.ts";
import { sharedBuffer } from "../../core/shared.ts";
import { type Atmosphere, LAYERS } from "../atmosphere.ts";
import type { Exchange, Sweep } from "./exchange.ts";

const FACTORS = 5;

/** A month's time step: in f64 for the forward model, and transposed in f32 for the adjoint. */
export interface Step {
  columns: number;
  rows: number;
  /** How often it is taken in the month. */
  count: number;
  factors: Float32Array | Float64Array;
}

export type StepKernels = Record<
  "transportForward" | "transportAdjoint",
  (step: number, state: number, surface: number) => void
>;

interface Line {
  first: number;
  stride: number;
  length: number;
}

/** Writes one line's factors from `at` on. Each pivot is a sum of positive terms, so nothing cancels. */
function factorLine(sweep: Sweep, line: Line, adjoint: boolean, factors: Step["factors"], at: number): void {
  const { first, stride, length } = line;
  const fromPrevious = adjoint ? sweep.back : sweep.onward;
  const fromNext = adjoint ? sweep.onward : sweep.back;
  const weight = adjoint ? sweep.after : sweep.before;
  const last = first + (length - 1) * stride;
  // Of the box before: the shares of its solution that come from the next box, the last box and the right-hand side.
  let [next, border, rest] = [0, 0, 0];
  let lastRow = 0;
  let lastPivot = weight[last];
  for (let box = first; box !== last; box += stride, at += FACTORS) {
    const isFirst = box === first;
    const isFinal = box + stride === last;
    const lifted = sweep.lifted?.[box] ?? 0;
    const lower = isFirst ? 0 : fromPrevious[box - stride];
    const upper = isFinal ? 0 : fromNext[box];
    const column = (isFirst ? fromPrevious[last] : 0) + (isFinal ? fromNext[box] : 0) + (adjoint ? 0 : lifted);
    const row = (isFirst ? fromNext[last] : 0) + (isFinal ? fromPrevious[box] : 0) + (adjoint ? lifted : 0);
    const pivot = weight[box] + upper + column + lower * (border + rest);
    lastRow = row + lastRow * next;
    next = upper / pivot;
    border = (column + lower * border) / pivot;
    rest = (weight[box] + lower * rest) / pivot;
    lastPivot += lastRow * rest;
    factors[at] = weight[box] / pivot;
    factors[at + 1] = lower / pivot;
    factors[at + 2] = negligible(lastRow / weight[last]);
    factors[at + 3] = next;
    factors[at + 4] = negligible(border);
  }
  factors[at] = weight[last] / lastPivot;
  factors[at + 1] = factors[at];
}

/** Drops a factor so small that its products would be subnormal, which is slow. */
function negligible(factor: number): number {
  return factor < 1e-20 ? 0 : factor;
}

export function factorStep(atmosphere: Atmosphere, exchange: Exchange, direction: "forward" | "adjoint"): Step {
  const { columns, rows, cells, boxes } = atmosphere;
  const adjoint = direction === "adjoint";
  const count = 3 * boxes * FACTORS;
  const factors = adjoint ? new Float32Array(sharedBuffer(4 * count)) : new Float64Array(count);
  const [zonal, meridional, vertical] = exchange.sweeps;
  let at = 0;
  const add = (sweep: Sweep, line: Line): void => {
    factorLine(sweep, line, adjoint, factors, at);
    at += line.length * FACTORS;
  };
  for (let first = 0; first < boxes; first += columns) add(zonal, { first, stride: 1, length: columns });
  for (let layer = 0; layer < LAYERS; layer++) {
    for (let column = 0; column < columns; column++) {
      add(meridional, { first: layer * cells + column, stride: columns, length: rows });
    }
  }
  for (let first = 0; first < cells; first++) add(vertical, { first, stride: cells, length: LAYERS });
  return { columns, rows, count: exchange.steps, factors };
}

/** Copies a step into the core for the current scope, and returns the address that the kernels take. */
export function putStep(core: Core, { columns, rows, factors }: Step): number {
  return core.put(Uint32Array.of(columns, rows, LAYERS, core.put(factors)));
}
