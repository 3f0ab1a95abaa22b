// Outside knowledge of totals: Gᵀx = value ± sd, with a column of G for each. They are further observations, which the
// stations' factor takes in through the Schur complement S = GᵀCG - (HCG)ᵀ K⁻¹ HCG + diag(sd²).
import { dot } from "../../core/math.ts";
import { Matrix } from "../../core/matrix.ts";
import type { Region } from "../../geo/types.ts";
import { unwhiten, whiten } from "../covariance/factor.ts";
import { applyPrior } from "../covariance/sum.ts";
import { bySurface, type Span, SURFACES, split } from "../design.ts";
import { inCells, observe, onSurface, type Unknowns, type Weights } from "../operator/observe.ts";
import { batchSize } from "../operator/operator.ts";
import { type Workspace, workspaceTask } from "../workspace.ts";
import { meansOf, termSeries, weightsOf } from "./total-covariance.ts";

/** G and the sds. */
export interface KnownColumns {
  regions: Region[];
  periods: Span[];
  sd: number[];
}

export interface Known extends KnownColumns {
  /** Z = K⁻¹HCG: fitted observations x totals. */
  gain: Float64Array;
  /** W, with WᵀW = S⁻¹: totals x totals. */
  root: Float64Array;
}

/** G, in a worker. Its memory lasts until the core's current scope ends. */
export function columnsOf(workspace: Workspace, { regions, periods }: KnownColumns) {
  const { core, design, regression } = workspace;
  const m = regions.length;
  const [cells, means] = [weightsOf(workspace, regions), meansOf(workspace, periods).t.clone()];
  const terms = regions.map((region, c) =>
    core.scope(() =>
      Matrix.empty(core, 1, regression.terms.length)
        .multiply(means.rowRange(c, 1), termSeries(workspace, region).t)
        .toArray(),
    ),
  );
  return {
    /** G b, added to `x` where that is given. */
    times(b: Float64Array, x?: Weights): Weights {
      const scaled = means.clone().scaleRows(Matrix.from(core, b, 1));
      const start = x ? inCells(workspace, x) : Matrix.zeros(core, design.cells, design.months);
      return {
        flux: bySurface((surface) =>
          onSurface(start, surface).clone().multiply(cells[surface], scaled, { accumulate: true }),
        ),
        coefficients: Float64Array.from(regression.terms, (_, k) =>
          terms.reduce((sum, own, c) => sum + b[c] * own[k], x?.coefficients[k] ?? 0),
        ),
        errors: x?.errors ?? new Float64Array(design.fitted.count),
      };
    },
    /** Gᵀ x. */
    totals: ({ flux, coefficients }: Unknowns): Float64Array =>
      core.scope(() => {
        const series = Matrix.zeros(core, m, design.months);
        for (const surface of SURFACES)
          if (flux) series.multiply(cells[surface].t, flux[surface], { accumulate: true });
        return Float64Array.from(
          terms,
          (own, c) => dot(own, coefficients) + dot(series.rowRange(c, 1).values(), means.rowRange(c, 1).values()),
        );
      }),
  };
}

/** Also gives each total's variance under the stations alone. All is in f64, since S is a small difference. */
export const knownTask = workspaceTask("known", (workspace, columns: KnownColumns): Known & { variances: number[] } => {
  const { core, design } = workspace;
  const m = columns.sd.length;
  const g = columnsOf(workspace, columns);
  const [schur, gain] = [Matrix.empty(core, m, m), Matrix.empty(core, design.fitted.count, m)];
  for (const { first, count } of split({ first: 0, count: m }, batchSize(design, "f64", 8))) {
    const covarianceWith = (k: number): Unknowns => {
      const x = applyPrior(workspace, g.times(new Float64Array(m).fill(1, first + k, first + k + 1)));
      const totals = g.totals(x);
      schur
        .rowRange(first + k, 1)
        .values()
        .set(totals);
      return x;
    };
    const operator = { ...workspace.operator, precision: "f64" as const };
    core.scope(() => gain.columnRange(first, count).copy(observe(workspace, count, covarianceWith, { operator })));
  }
  whiten(workspace, gain);
  const values = schur.multiply(gain.t, gain, { alpha: -1, accumulate: true }).values();
  const variances = columns.sd.map((_, c) => Math.max(0, values[c * (m + 1)]));
  for (const [c, sd] of columns.sd.entries()) values[c * (m + 1)] = variances[c] + sd * sd;
  const root = Matrix.identity(core, m).solveLower(schur.cholesky()).toArray();
  return { ...columns, gain: unwhiten(workspace, gain).toArray(), root, variances };
});
