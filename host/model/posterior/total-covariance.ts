// The exact covariance of regional totals. With g a total's weights, its posterior variance is gᵀΣg - ‖L⁻¹ J Σ g‖².
// J is the operator that L was made from: the difference is small beside its terms, and only then do their errors cancel.
import { Matrix } from "../../core/matrix.ts";
import type { Region } from "../../geo/types.ts";
import { whiten } from "../covariance/factor.ts";
import { covarianceWithTotals, factorsOfTotals, patternsOf } from "../covariance/flux-totals.ts";
import { toeplitz } from "../covariance/kernel.ts";
import { type BySurface, bySurface, type Design, type Span, split } from "../design.ts";
import { responsesOf } from "../operator/observe.ts";
import { type Workspace, workspaceTask } from "../workspace.ts";

/** A flux's monthly totals in a region. `scale` turns each cell's value into its total, and `flux` may be one month's. */
export function regionSeries(
  { cells, months }: Design,
  flux: Float64Array,
  share: Float64Array,
  scale?: Float64Array,
): Float64Array {
  const series = new Float64Array(months);
  for (let cell = 0; cell < cells; cell++) {
    const weight = share[cell] * (scale ? scale[cell] : 1);
    if (weight !== 0) for (let t = 0; t < months; t++) series[t] += weight * flux[(t * cells + cell) % flux.length];
  }
  return series;
}

/** Cells x regions, on each surface. */
export function weightsOf({ core, design }: Workspace, regions: Region[]): BySurface<Matrix> {
  return bySurface((surface) => {
    const weights = Matrix.empty(core, regions.length, design.cells);
    for (const [k, region] of regions.entries()) weights.values().set(region[surface], k * design.cells);
    return weights.t.clone();
  });
}

/** Each regression term's monthly totals in a region: terms x months. */
export function termSeries({ core, design, regression }: Workspace, region: Region): Matrix {
  const series = Matrix.zeros(core, regression.terms.length, design.months);
  for (const [k, { surface, values }] of regression.covariates.entries()) {
    series.values().set(regionSeries(design, values, region[surface], design.cellScale), k * design.months);
  }
  return series;
}

/** Months x periods: the weights of each period's mean. */
export function meansOf({ core, design }: Workspace, periods: Span[]): Matrix {
  const means = Matrix.zeros(core, design.months, periods.length);
  for (const [k, { first, count }] of periods.entries()) means.block(first, k, count, 1).scale(0, 1 / count);
  return means;
}

/** Each field's covariance between the regions, and between months. */
function priorOf(workspace: Workspace, regions: Region[]): { spatial: Matrix; temporal: Matrix }[] {
  const { core, design } = workspace;
  return factorsOfTotals(workspace, weightsOf(workspace, regions)).map(({ root, temporal }) => ({
    spatial: Matrix.empty(core, regions.length, regions.length).multiply(root.t, root),
    temporal: toeplitz(core, temporal, design.months),
  }));
}

/** The fields' J Σ g for each column of `weights` in each month: fitted observations x totals x months. */
export function crossWithTotals(workspace: Workspace, weights: BySurface<Matrix>): Matrix {
  const { core, design } = workspace;
  const width = weights.land.columns;
  const patterns = patternsOf(workspace, weights, width);
  const cross = Matrix.empty(core, design.fitted.count, width * design.months);
  for (const span of split(design.fitted, 384)) {
    core.scope(() => {
      const part = covarianceWithTotals(workspace, span, { patterns, width, mixedShare: 1 });
      cross.rowRange(span.first, span.count).copy(part.reshape(span.count, cross.columns));
    });
  }
  return cross;
}

export interface RegionResult {
  priorVariance: Float64Array;
  posteriorVariance: Float64Array;
  /** L⁻¹ J Σ g for the leading `joint` periods: periods x fitted observations. */
  whitened: Float64Array;
}

export const regionsTask = workspaceTask(
  "regions",
  (workspace, input: { regions: Region[]; periods: Span[]; joint: number }): RegionResult[] => {
    const { core, design } = workspace;
    const { regions, periods, joint } = input;
    const { months, fitted } = design;
    const width = regions.length;
    const cross = crossWithTotals(workspace, weightsOf(workspace, regions));
    const responses = responsesOf(workspace, fitted);
    const terms = regions.map((region) => termSeries(workspace, region));
    for (const [k, series] of terms.entries())
      cross.columnRange(k * months, months).multiply(responses, series, { accumulate: true });
    whiten(workspace, cross, workspace.operator);
    const means = meansOf(workspace, periods);
    const prior = priorOf(workspace, regions);
    const variancesOf = (covariance: Matrix): Float64Array => {
      const sums = Matrix.zeros(core, 1, periods.length);
      sums
        .reshape(months, periods.length, 0)
        .addProducts(means, Matrix.empty(core, months, periods.length).multiply(covariance, means));
      return sums.toArray();
    };
    return terms.map((series, k) =>
      core.scope(() => {
        const covariance = Matrix.empty(core, months, months).multiply(series.t, series);
        for (const { spatial, temporal } of prior) covariance.add(temporal, spatial.values()[k * (width + 1)]);
        const priorVariance = variancesOf(covariance);
        const own = cross.columnRange(k * months, months);
        const posteriorVariance = variancesOf(covariance.multiply(own.t, own, { alpha: -1, accumulate: true }));
        const whitened = Matrix.empty(core, joint, fitted.count)
          .multiply(means.columnRange(0, joint).t, own.t)
          .toArray();
        return { priorVariance, posteriorVariance, whitened };
      }),
    );
  },
);

/** The posterior covariance between the regions' means over one period, given their rows of L⁻¹ J Σ g. */
export const jointTask = workspaceTask(
  "joint",
  (workspace, input: { regions: Region[]; period: Span; whitened: Float64Array }) => {
    const { core, design, regression } = workspace;
    const { regions, period } = input;
    const mean = meansOf(workspace, [period]);
    const terms = Matrix.empty(core, regression.terms.length, regions.length);
    for (const [k, region] of regions.entries())
      core.scope(() => terms.columnRange(k, 1).multiply(termSeries(workspace, region), mean));
    const covariance = Matrix.empty(core, regions.length, regions.length).multiply(terms.t, terms);
    for (const { spatial, temporal } of priorOf(workspace, regions)) {
      const weighted = Matrix.empty(core, design.months, 1).multiply(temporal, mean);
      covariance.add(spatial, Matrix.empty(core, 1, 1).multiply(mean.t, weighted).values()[0]);
    }
    const whitened = Matrix.from(core, input.whitened, regions.length);
    return covariance.multiply(whitened, whitened.t, { alpha: -1, accumulate: true }).toArray();
  },
);
