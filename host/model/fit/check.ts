// Measures an approximate factor against the whole Jacobian, and corrects what it can. With K the true covariance and
// E = L⁻¹KL⁻ᵀ - I,  log det K = log det L Lᵀ + tr E - ½‖E‖² + ..., and probes give both terms.

import type { ProbeSet } from "../covariance/probes.ts";
import { split } from "../design.ts";
import { batchSize, type Operator } from "../operator/operator.ts";
import { reporter, type Solver } from "../solver.ts";
import { streamFor } from "../streams.ts";
import { formsTask } from "./trace.ts";

/** Probes are added until the correction's standard error is small. */
const FIRST_PROBES = 32;
const MOST_PROBES = 128;
const SMALL_ERROR = 0.05;

export interface FactorError {
  /** ‖E‖, the Frobenius norm. */
  size: number;
  /** What to add to log det L Lᵀ, and that correction's standard error. */
  correction: number;
  standardError: number;
}

function errorFrom(samples: number[], observations: number): FactorError {
  // Plain sums, so that a sample that is NaN fails the check.
  const trace = samples.reduce((sum, value) => sum + value, 0) / samples.length;
  const spread = samples.reduce((sum, value) => sum + (value - trace) * (value - trace), 0) / (samples.length - 1);
  // The samples' variance is twice the squares off E's diagonal. The diagonal holds at least trace² / n.
  const squared = spread / 2 + (trace * trace) / observations;
  return {
    size: Math.sqrt(squared),
    correction: trace - squared / 2,
    standardError: Math.sqrt(spread / samples.length),
  };
}

export async function measureFactor(solver: Solver, operator: Operator): Promise<FactorError> {
  const { design, pool, settings } = solver;
  const probes: ProbeSet = { kind: "plain", count: MOST_PROBES, stream: streamFor("check", settings.seed) };
  const report = reporter(solver, "Checking against the whole Jacobian");
  const samples: number[] = [];
  for (let count = FIRST_PROBES; ; ) {
    const batches = split({ first: samples.length, count }, batchSize(design, operator.precision, count / 2));
    const forms = await pool.map(
      formsTask,
      batches.map((batch) => ({ probes, batch })),
      report,
    );
    samples.push(...forms.flatMap(({ discrepancies }) => discrepancies.map((value) => MOST_PROBES * value)));
    const error = errorFrom(samples, design.fitted.count);
    if (!(error.standardError > SMALL_ERROR) || samples.length === MOST_PROBES) return error;
    const needed = 1.1 * samples.length * (error.standardError / SMALL_ERROR) * (error.standardError / SMALL_ERROR);
    count = Math.min(MOST_PROBES, 16 * Math.ceil(needed / 16)) - samples.length;
  }
}
