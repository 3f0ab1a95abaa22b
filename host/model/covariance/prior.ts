// The fields' prior, applied to whole flux vectors and to totals.
import { Matrix } from "../../core/matrix.ts";
import { fillRandom, type RandomStream } from "../../core/random.ts";
import { type BySurface, bySurface, type Span } from "../design.ts";
import { projectLags } from "../operator/products.ts";
import type { Workspace } from "../workspace.ts";
import type { CellValues } from "./field.ts";
import { toeplitz } from "./kernels.ts";

/** One vector of a batch, viewed as cells x months. */
export function vectorOf({ design }: Workspace, batch: Matrix, index: number): Matrix {
  return batch.rowRange(index, 1).reshape(design.months, design.cells).t;
}

/** Zeros on each surface, as cells x months. */
export function noFlux({ core, design }: Workspace): BySurface<Matrix> {
  return bySurface(() => Matrix.zeros(core, design.cells, design.months));
}

/** Σ x on each surface, as cells x months. */
export function applyPrior(workspace: Workspace, x: CellValues): BySurface<Matrix> {
  const y = noFlux(workspace);
  for (const field of workspace.fields) field.addCovariance(y, x);
  return y;
}

/** A draw of the fields on each surface, as cells x months. It uses `months` streams for each field. */
export function drawPrior(workspace: Workspace, { seed, stream = 0 }: RandomStream): BySurface<Matrix> {
  const { core, design } = workspace;
  const { months } = design;
  const y = noFlux(workspace);
  for (const [f, field] of workspace.fields.entries()) {
    core.scope(() => {
      const root = toeplitz(core, field.kernel.temporal, months).cholesky();
      for (let t = 0; t < months; t++) root.block(t, t + 1, 1, months - t - 1).clear();
      const noise = fillRandom(Matrix.empty(core, field.matern.nodes, months), "normal", {
        seed,
        stream: stream + f * months,
      });
      field.scatter(y, Matrix.empty(core, noise.rows, months).multiply(field.colour(noise), root.t));
    });
  }
  return y;
}

/**
 * The covariance of each observation with each of `width` weighted totals in each month: observations x totals x
 * months. `patterns` holds each field's spatial covariance times the weights, side by side. `mixedShare` scales the
 * observation's well-mixed part.
 */
export function covarianceWithTotals(
  workspace: Workspace,
  span: Span,
  { patterns, width, mixedShare }: { patterns: Matrix; width: number; mixedShare: number },
): Matrix {
  const { core, design, fields } = workspace;
  const { months, wellMixed } = design;
  const covariance = Matrix.zeros(core, span.count * width, months);
  if (fields.length === 0) return covariance;
  return core.scope(() => {
    const stride = patterns.columns;
    const sums = Matrix.zeros(core, 1, stride);
    sums.reshape(patterns.rows, stride, 0).add(patterns, mixedShare * wellMixed);
    const mixed = sums.toArray();
    const projections = projectLags(workspace, span, patterns);
    const lags = projections.columns / stride;
    const byMonth = Matrix.empty(core, span.count * width, months);
    for (const [f, field] of fields.entries()) {
      const [from, to] = [projections.values(), byMonth.clear().values()];
      for (let i = 0; i < span.count; i++) {
        const last = design.month[span.first + i];
        for (let k = 0; k < width; k++) {
          const column = f * width + k;
          const row = (i * width + k) * months;
          to.fill(mixed[column], row, row + last + 1);
          for (let lag = 0; lag < lags && lag <= last; lag++)
            to[row + last - lag] += from[(i * lags + lag) * stride + column];
        }
      }
      covariance.multiply(byMonth, toeplitz(core, field.kernel.temporal, months), { accumulate: true });
    }
    return covariance;
  });
}

/** Each field's spatial covariance times the weights (cells x width), side by side. */
export function patternsOf({ core, design, fields }: Workspace, weights: CellValues, width: number): Matrix {
  const patterns = Matrix.empty(core, design.cells, fields.length * width);
  for (const [f, field] of fields.entries())
    core.scope(() => patterns.columnRange(f * width, width).copy(field.spatial(weights)));
  return patterns;
}
