// Second moments of the land and ocean fluxes in every cell and month, in cell totals.
import { Matrix } from "../../core/matrix.ts";
import type { BySurface, Design, Frame } from "../design.ts";

export const MOMENTS = ["land", "ocean", "cross"] as const;

/** The variance on each surface and the covariance between them, as months x cells. */
export type Moments<Values = Float64Array> = Record<(typeof MOMENTS)[number], Values>;

export function mapMoments<Values>(make: (moment: keyof Moments) => Values): Moments<Values> {
  return { land: make("land"), ocean: make("ocean"), cross: make("cross") };
}

export function noMoments({ months, cells }: Design): Moments {
  return mapMoments(() => new Float64Array(months * cells));
}

/** sums += factor x. */
export function addMoments(sums: Moments, x: Moments, factor = 1): Moments {
  for (const moment of MOMENTS) {
    const [to, from] = [sums[moment], x[moment]];
    for (let i = 0; i < to.length; i++) to[i] += factor * from[i];
  }
  return sums;
}

/** Zeros in the core, as cells x months. */
export function coreMoments({ core, design }: Frame): Moments<Matrix> {
  return mapMoments(() => Matrix.zeros(core, design.cells, design.months));
}

/** Calls `add` for each of `count` vectors, with sums of cells x months in the core, and returns the sums. */
export function sumMoments(frame: Frame, count: number, add: (sums: Moments<Matrix>, index: number) => void): Moments {
  const { core } = frame;
  const sums = coreMoments(frame);
  for (let index = 0; index < count; index++) core.scope(() => add(sums, index));
  return mapMoments((moment) => sums[moment].t.toArray());
}

export function addSquares(sums: Moments<Matrix>, { land, ocean }: BySurface<Matrix>): void {
  sums.land.addProducts(land, land);
  sums.ocean.addProducts(ocean, ocean);
  sums.cross.addProducts(land, ocean);
}

/** The variance of land + ocean. */
export function totalVariance({ land, ocean, cross }: Moments): Float64Array {
  const total = new Float64Array(land.length);
  for (let i = 0; i < total.length; i++) total[i] = land[i] + ocean[i] + 2 * cross[i];
  return total;
}

/** (1 - share) first + share second. */
export function blend(first: Moments, second: Moments, share: number): Moments {
  const zeros = mapMoments((moment) => new Float64Array(first[moment].length));
  return addMoments(addMoments(zeros, first, 1 - share), second, share);
}

/** The sd's relative rms error, from two independent estimates of the variance whose mean is used. */
export function errorOfMean(first: Moments, second: Moments): number {
  const [x, y] = [totalVariance(first), totalVariance(second)];
  let sum = 0;
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] === 0 && y[i] === 0) continue;
    const error = Math.min(1, Math.abs(x[i] - y[i]) / (2 * Math.max(0, x[i] + y[i])));
    sum += error * error;
    count++;
  }
  return Math.sqrt(sum / Math.max(1, count));
}
