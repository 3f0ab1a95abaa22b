// The log-likelihood's gradient and average information at the factored point, with α = K⁻¹r:
//   gradient_i = ½ αᵀK_iα - ½ tr(K⁻¹K_i),   information_ij = ½ (K_iα)ᵀ K⁻¹ (K_jα).

import { sum } from "d3-array";
import { dot } from "../../core/math.ts";
import type { Lane } from "../../core/pool.ts";
import { along } from "../covariance/kernel.ts";
import type { ProbeSet } from "../covariance/probes.ts";
import { split } from "../design.ts";
import { kernelsOf } from "../model.ts";
import { batchSize, type Operator } from "../operator/operator.ts";
import type { Solver } from "../solver.ts";
import { streamFor } from "../streams.ts";
import { type Coordinates, changeAlong, priorsAt } from "./coordinates.ts";
import { type Curvatures, curvaturesOf } from "./curvature.ts";
import { fisherTask, informationTask } from "./information.ts";
import { formsTask, type Orders } from "./trace.ts";

export interface Score {
  /** ½ αᵀK_iα, and the weak prior's slope. */
  fit: number[];
  /** ½ tr(K⁻¹K_i). */
  trace: number[];
  information: number[][];
  curvatures?: Curvatures;
  /** The Frobenius norm of what rounding did to the whitened covariance. */
  rounding: number;
}

export interface ScoreRequest {
  coordinates: Coordinates;
  point: number[];
  weights: Float64Array;
  operator: Operator;
  probes: number;
  fisherProbes: number;
}

/** With more coordinates than this, those of the errors keep the average information, which serves them well. */
const FEW_COORDINATES = 12;

/** The probes are the same at every point, so the search follows one smooth field of gradients. */
export async function scoreAt(solver: Solver, request: ScoreRequest): Promise<Score> {
  const { design, model, pool, settings } = solver;
  const { coordinates, point, weights, operator, fisherProbes } = request;
  const withCurvatures = fisherProbes > 0;
  const axis = (k: number): number[] => point.map((_, i) => Number(i === k));
  const changes = point.map((_, k) => changeAlong(model, coordinates, point, axis(k)));
  const movesFlux = (k: number): boolean => changes[k].some((own, m) => own && model.supports[m].of === "flux");
  const on = [...point.keys()].filter((k) => withCurvatures && (point.length <= FEW_COORDINATES || movesFlux(k)));
  const orders: Orders = model.supports.map(({ of }, k) => {
    if (!changes.some((change) => change[k]?.spatial.some(Boolean))) return 0;
    return of === "flux" && withCurvatures ? 2 : 1;
  });
  const probes: ProbeSet = { kind: "coloured", count: request.probes, stream: streamFor("score", settings.seed) };
  const most = Math.min(64, Math.max(16, probes.count >> (operator.ranks.length > 0 ? 2 : 1)));
  const batches = split({ first: 0, count: probes.count }, batchSize(design, operator.precision, most));
  const few: ProbeSet = { kind: "coloured", count: fisherProbes, stream: streamFor("score", settings.seed, 1) };
  const [fisher, own, ...forms] = await pool.all([
    async (lane): Promise<number[][]> =>
      on.length > 0 ? lane.run(fisherTask, { probes: few, changes: on.map((k) => changes[k]) }) : [],
    (lane) => lane.run(informationTask, { weights, changes, orders }),
    ...batches.map((batch) => (lane: Lane) => lane.run(formsTask, { probes, batch, orders })),
  ]);
  const traces = forms.map(({ gradients }) => gradients);
  const kernelsAt = (at: number[]) => kernelsOf(model, coordinates.parametersAt(at));
  const errors = forms.flatMap(({ discrepancies }) => discrepancies);
  const priors = priorsAt(coordinates, point);
  return {
    fit: changes.map((change, k) => along(own.gradients, change) / 2 + priors[k].slope),
    information: own.information.map((row, k) => row.with(k, row[k] + priors[k].curvature)),
    trace: changes.map((change) => sum(traces, (gradients) => along(gradients, change)) / 2),
    curvatures: on.length > 0 ? curvaturesOf(kernelsAt, { point, on, traces, own, fisher }) : undefined,
    rounding: Math.sqrt((dot(errors, errors) * probes.count) / 2),
  };
}
