// Damped Newton steps inside a box. The matrices have a row for each free parameter.
import { NotPositiveDefiniteError } from "../../base/errors.ts";
import type { Core } from "../../core/core.ts";
import { dot } from "../../core/math.ts";
import { Matrix } from "../../core/matrix.ts";
import type { Coordinate } from "../terms/coordinate.ts";

export interface Quadratic {
  point: number[];
  gradient: number[];
  curvature: number[][];
}

/** A step that was taken, and how much the gradient fell along it. */
export interface Secant {
  step: number[];
  fall: number[];
}

const times = (matrix: number[][], x: number[]): number[] => matrix.map((row) => dot(row, x));

/** The Cholesky factor of A + damping I, on the given rows and columns of A. */
export function factorOn(core: Core, a: number[][], on: number[], damping: number): Matrix {
  const entries = on.flatMap((i) => on.map((j) => a[i][j] + (i === j ? damping + 1e-10 * a[i][i] : 0)));
  return Matrix.from(core, Float64Array.from(entries), on.length).cholesky();
}

function solveOn(core: Core, a: number[][], on: number[], b: number[], damping: number): Float64Array {
  return core.scope(() => {
    const factor = factorOn(core, a, on, damping);
    return Matrix.from(core, Float64Array.from(b), on.length).solveLower(factor).solveLowerTransposed(factor).toArray();
  });
}

/**
 * The average information is the curvature only where the model is right. BFGS updates, with Powell's damping, bend it
 * to agree with the latest steps.
 */
export function withSecants(information: number[][], secants: Secant[]): number[][] {
  return secants.reduce((matrix, { step, fall }) => {
    const predicted = times(matrix, step);
    const [expected, seen] = [dot(step, predicted), dot(step, fall)];
    if (!(expected > 0)) return matrix;
    const share = seen >= 0.3 * expected ? 1 : (0.7 * expected) / (expected - seen);
    const used = fall.map((value, i) => share * value + (1 - share) * predicted[i]);
    const along = dot(step, used);
    return matrix.map((row, i) =>
      row.map((value, j) => value - (predicted[i] * predicted[j]) / expected + (used[i] * used[j]) / along),
    );
  }, information);
}

/** The maximum of the damped quadratic within the bounds, by an active-set method. */
function boxedStep(
  core: Core,
  { point, gradient, curvature }: Quadratic,
  bounds: Coordinate[],
  damping: number,
): number[] {
  const step = point.map(() => 0);
  // What presses on a bound starts there, so that its own curvature cannot call for damping.
  const presses = (i: number): boolean => point[i] === (gradient[i] > 0 ? bounds[i].upper : bounds[i].lower);
  const held = new Set([...point.keys()].filter(presses));
  for (let turn = 0; turn < 10 * point.length; turn++) {
    const pull = (): number[] => times(curvature, step).map((value, i) => gradient[i] - value - damping * step[i]);
    const free = [...point.keys()].filter((i) => !held.has(i));
    const slope = pull();
    const move = solveOn(
      core,
      curvature,
      free,
      free.map((i) => slope[i]),
      damping,
    );
    const shares = free.map((i, k) =>
      move[k] === 0 ? 1 : ((move[k] > 0 ? bounds[i].upper : bounds[i].lower) - point[i] - step[i]) / move[k],
    );
    const share = Math.max(0, Math.min(1, ...shares));
    for (const [k, i] of free.entries()) step[i] += share * move[k];
    if (share < 1) {
      held.add(free[shares.findIndex((value) => value <= share)]);
      continue;
    }
    const left = pull();
    const inward = [...held].find((i) => left[i] * ((bounds[i].lower + bounds[i].upper) / 2 - point[i] - step[i]) > 0);
    if (inward === undefined) break;
    held.delete(inward);
  }
  return step;
}

export interface Proposal {
  point: number[];
  /** The rise that the quadratic predicts. */
  gain: number;
  /** The step's length in standard errors. */
  length: number;
  /** Its largest move in any coordinate. */
  reach: number;
}

/** The least damped step that moves no coordinate further than `radius`. The curvature need not be positive. */
export function propose(core: Core, model: Quadratic, bounds: Coordinate[], radius: number): Proposal {
  for (let damping = 1e-6; ; damping *= 1.5) {
    let step: number[];
    try {
      step = boxedStep(core, model, bounds, damping);
    } catch (error) {
      if (error instanceof NotPositiveDefiniteError && damping < 1e15) continue;
      throw error;
    }
    const reach = Math.max(...step.map(Math.abs));
    if (reach > radius) continue;
    const squared = dot(step, times(model.curvature, step));
    const point = step.map((move, i) => {
      const [{ lower, upper }, to] = [bounds[i], model.point[i] + move];
      return to < lower + 1e-12 ? lower : to > upper - 1e-12 ? upper : to;
    });
    return { point, gain: dot(step, model.gradient) - squared / 2, length: Math.sqrt(Math.max(0, squared)), reach };
  }
}
