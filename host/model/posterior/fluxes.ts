// The flux fields: means and standard deviations, with the covariates' share of both.
import { Matrix } from "../../core/matrix.ts";
import { unwhiten, whiten } from "../covariance/factor.ts";
import { applyFluxPrior } from "../covariance/sum.ts";
import { type BySurface, bySurface, type Design, type Span, split, toFlux, toTotals } from "../design.ts";
import { type Regression, responsesOf, vectorOf } from "../operator/observe.ts";
import { batchSize, type Operator } from "../operator/operator.ts";
import { adjoint } from "../operator/products.ts";
import type { Diagnostics, FluxEstimate, Posterior } from "../result.ts";
import type { Solver } from "../solver.ts";
import { workspaceTask } from "../workspace.ts";
import { bekasVariances } from "./bekas.ts";
import { addMoments, type Moments, sumMoments, totalVariance } from "./moments.ts";
import { priorMoments, probedVariances } from "./variance.ts";

/** What the covariance between the fields and some coefficients, -Σ Jᵀ K⁻¹ X, adds to the fluxes' moments. */
export const tradeOffTask = workspaceTask("tradeOff", (workspace, batch: Span): Moments => {
  const { core, design, operator, regression } = workspace;
  const columns = responsesOf(workspace, design.fitted).columnRange(batch.first, batch.count).clone();
  const fluxes = adjoint(workspace, { ...operator, precision: "f64" }, unwhiten(workspace, whiten(workspace, columns)));
  return sumMoments(workspace, batch.count, (sums, k) => {
    const { surface, values } = regression.covariates[batch.first + k];
    const gain = applyFluxPrior(workspace, { flux: vectorOf(workspace, fluxes, k).clone() });
    const covariate = Matrix.from(core, toTotals(design, values), design.months).t.clone().scale(-1);
    sums.cross.addProducts(covariate, gain[surface === "land" ? "ocean" : "land"]);
    sums[surface].addProducts(covariate.scale(2), gain[surface]);
  });
});

/** Adds the covariates' own moments, for coefficients with the given covariance. */
function addCovariates(
  design: Design,
  { covariates }: Regression,
  moments: Moments,
  covariance: (j: number, k: number) => number,
): void {
  if (covariates.length === 0) return;
  for (let i = 0; i < moments.land.length; i++) {
    const scale = design.cellScale[i % design.cells];
    const present = [];
    for (let k = 0; k < covariates.length; k++) {
      const { surface, values } = covariates[k];
      if (values[i % values.length] !== 0) present.push({ k, surface, total: scale * values[i % values.length] });
    }
    for (const x of present) {
      for (const y of present) {
        const term = x.total * y.total * covariance(x.k, y.k);
        if (x.surface === y.surface) moments[x.surface][i] += term;
        else moments.cross[i] += term / 2;
      }
    }
  }
}

export interface FluxRequest {
  operator: Operator;
  regression: Regression;
  /** The posterior mean less the prior, in cell totals. */
  departure: BySurface<Float64Array>;
  coefficientCovariance: Float64Array;
  /** What outside knowledge and the parameters' uncertainty add. */
  added: Moments;
}

export async function posteriorFluxes(
  solver: Solver,
  { operator, regression, departure, coefficientCovariance, added }: FluxRequest,
): Promise<{ flux: Posterior["flux"]; variance: Diagnostics["variance"]; warnings: string[] }> {
  const { design, pool, problem, settings } = solver;
  const prior = await priorMoments(solver);
  const { moments, ...variance } =
    settings.variance === "bekas"
      ? await bekasVariances(solver, operator)
      : await probedVariances(solver, operator, prior);
  addMoments(moments, added);
  const batches = split({ first: 0, count: regression.covariates.length }, batchSize(design, "f64", 8));
  await pool.fold(tradeOffTask, batches, (part) => addMoments(moments, part));
  addCovariates(design, regression, moments, (j, k) => coefficientCovariance[j * regression.terms.length + k]);
  addCovariates(design, regression, prior, (j, k) => Number(j === k));

  const sdOf = (variances: Float64Array): Float64Array =>
    toFlux(
      design,
      variances.map((value) => Math.sqrt(Math.max(0, value))),
    );
  const given = (part: keyof typeof problem.prior): Float64Array => {
    const flux = new Float64Array(design.months * design.cells);
    flux.set(problem.prior[part] ?? []);
    return flux;
  };
  const { land, ocean } = bySurface((surface): FluxEstimate => {
    const before = given(surface);
    return {
      prior: before,
      priorSd: sdOf(prior[surface]),
      posterior: toFlux(design, departure[surface], before),
      posteriorSd: sdOf(moments[surface]),
    };
  });
  const fossil = given("fossil");
  const sum = (key: "prior" | "posterior"): Float64Array =>
    fossil.map((value, i) => value + land[key][i] + ocean[key][i]);
  const totalMoments = totalVariance(moments);
  const total = {
    prior: sum("prior"),
    priorSd: sdOf(totalVariance(prior)),
    posterior: sum("posterior"),
    posteriorSd: sdOf(totalMoments),
  };
  const negative =
    variance.method === "bekas" ? totalMoments.reduce((count, value) => count + Number(value < 0), 0) : 0;
  const warning = `The "bekas" estimator gave ${negative} negative variances, whose sd is written as 0: use more probes, or variance = "probe"`;
  return { flux: { total, land, ocean, fossil }, variance, warnings: negative > 0 ? [warning] : [] };
}
