// H, which takes the unknowns to the observations, H x = J flux + X coefficients + errors, and its transpose.

import { Matrix, type Precision } from "../../core/matrix.ts";
import { type BySurface, bySurface, type Frame, type Span, SURFACES, type SurfaceName } from "../design.ts";
import type { Coefficient } from "../result.ts";
import type { Operator, Transport } from "./operator.ts";
import { adjoint, forward } from "./products.ts";
import { isReducing, patternCount, type Reduced, reducedAdjoint, reducedForward, seenPatterns } from "./reduced.ts";

/** Each term is scaled by its coefficient's prior sd, so the coefficients are standard normal, but for a baseline's. */
export interface Regression {
  /** The covariates come first. */
  terms: { name: string; kind: Coefficient["kind"] | "baseline" | "outside"; sd: number }[];
  /** In kgC m-2 yr-1 for a scaled coefficient of 1: for every month, or for one that repeats. */
  covariates: { surface: SurfaceName; values: Float64Array }[];
  /** X: observations x terms. */
  responses: Float64Array;
}

export interface Observer extends Transport {
  readonly regression: Regression;
}

/** Values in the cells: one matrix for both surfaces, or one for each. */
export type CellValues = Matrix | BySurface<Matrix>;

export const onSurface = (values: CellValues, surface: SurfaceName): Matrix =>
  values instanceof Matrix ? values : values[surface];

/** One x. Its flux is cells x months, and left out where it is zero. Its errors run from the first observation. */
export interface Unknowns<Flux = BySurface<Matrix>> {
  flux?: Flux;
  coefficients: Float64Array;
  errors: Float64Array;
}

/** A linear function of the unknowns, such as Hᵀ z. */
export interface Weights extends Omit<Unknowns, "flux"> {
  flux: CellValues | Reduced;
  /** What products with it need. The default is f64. */
  precision?: Precision;
}

/** An x of which only H x is wanted, so that its flux may be reduced. */
export type Seen = Unknowns<BySurface<Matrix> | Reduced>;

/** Weights on the flux, in the cells. */
export function inCells(transport: Transport, { flux, precision }: Weights): CellValues {
  if (!("reduced" in flux)) return flux;
  const { core, design } = transport;
  return Matrix.empty(core, design.cells, design.months).multiply(seenPatterns(transport).t, flux.reduced.t, {
    precision,
  });
}

/** Zeros on each surface, as cells x months. */
export function noFlux({ core, design }: Frame): BySurface<Matrix> {
  return bySurface(() => Matrix.zeros(core, design.cells, design.months));
}

/** y += x. */
export function addUnknowns(y: Required<Unknowns>, x: Unknowns): Required<Unknowns> {
  for (const surface of SURFACES) if (x.flux) y.flux[surface].add(x.flux[surface]);
  for (const part of ["coefficients", "errors"] as const)
    for (const [i, value] of x[part].entries()) y[part][i] += value;
  return y;
}

/** One vector of a batch, viewed as cells x months. */
export function vectorOf({ design }: Frame, batch: Matrix, index: number): Matrix {
  return batch.rowRange(index, 1).reshape(design.months, design.cells).t;
}

/** Some rows of X. */
export function responsesOf({ core, regression }: Observer, { first, count }: Span): Matrix {
  const terms = regression.terms.length;
  return Matrix.from(core, regression.responses.subarray(first * terms, (first + count) * terms), count, terms);
}

/** H x for each of `count` vectors, as observations x vectors. `at` runs in a scope of its own, once for each. */
export function observe(
  observer: Observer,
  count: number,
  at: (index: number) => Seen,
  { operator = observer.operator, spans = [observer.design.fitted] }: { operator?: Operator; spans?: Span[] } = {},
): Matrix {
  const { core, design, regression } = observer;
  const rows = spans.reduce((sum, span) => sum + span.count, 0);
  const observed = Matrix.zeros(core, rows, count);
  return core.scope(() => {
    const reduces = isReducing(operator);
    const patterns = reduces ? seenPatterns(observer).clone(operator.precision) : undefined;
    const width = patterns?.rows ?? design.cells;
    const fluxes = Matrix.empty(core, count, design.months * width, reduces ? "f64" : operator.precision);
    const coefficients = Matrix.empty(core, count, regression.terms.length);
    const withFlux: number[] = [];
    for (let k = 0; k < count; k++) {
      core.scope(() => {
        const { flux, errors, ...x } = at(k);
        coefficients.rowRange(k, 1).values().set(x.coefficients);
        observed.block(0, k, errors.length, 1).copy(Matrix.from(core, errors, errors.length, 1));
        if (!flux) return;
        const target = fluxes.rowRange(withFlux.push(k) - 1, 1).reshape(design.months, width);
        const total = "reduced" in flux ? flux.reduced : flux.land.clone().add(flux.ocean).t;
        if (!patterns || "reduced" in flux) target.copy(total);
        else target.multiply(total, patterns.t, { precision: operator.precision });
      });
    }
    observed.multiply(responsesOf(observer, { first: 0, count: rows }), coefficients.t, { accumulate: true });
    for (const span of withFlux.length > 0 ? spans : []) {
      const transported = (reduces ? reducedForward : forward)(
        observer,
        operator,
        span,
        fluxes.rowRange(0, withFlux.length),
      );
      for (const [from, to] of withFlux.entries())
        observed.block(span.first, to, span.count, 1).add(transported.columnRange(from, 1));
    }
    return observed;
  });
}

/** Hᵀ z, for z of fitted observations x vectors. The function returned gives one vector, in the current scope. */
export function pullBack(
  observer: Observer,
  z: Matrix,
  operator: Operator = observer.operator,
): (index: number) => Weights {
  const { core, design } = observer;
  const responses = responsesOf(observer, design.fitted);
  const coefficients = Matrix.empty(core, z.columns, responses.columns).multiply(z.t, responses);
  const reduces = isReducing(operator);
  const fluxes = (reduces ? reducedAdjoint : adjoint)(observer, operator, z);
  return (k) => ({
    flux: reduces
      ? { reduced: fluxes.rowRange(k, 1).reshape(design.months, patternCount(operator)) }
      : vectorOf(observer, fluxes, k).clone("f64"),
    precision: operator.precision,
    coefficients: coefficients.rowRange(k, 1).toArray(),
    errors: z.columnRange(k, 1).toArray(),
  });
}
