// Chooses how far the covariance may be approximated. A rough plan serves until one step from the top. The
// careful plan that follows gives way to a more careful one whenever a check against the whole Jacobian fails.
import type { Precision } from "../../core/matrix.ts";
import { exactWork, SMALL_WORK, sizeOf } from "../resources.ts";
import type { Solver } from "../solver.ts";

export interface Plan {
  precision: Precision;
  /** Without it, no lag is compressed. `point` is where the search stood when it was chosen. */
  compression?: { threshold: number; point: number[] };
  isRough?: boolean;
  /** The error that the plan before this one had. */
  lastError?: number;
}

/** The largest ‖E‖ accepted. The corrected log-likelihood then has a standard error of at most 0.025. */
export const LARGEST_ERROR = 0.4;
/** Past this ‖E‖ from rounding alone, f32 is given up. */
export const LARGEST_ROUNDING = 0.2;
/** The part of that which f32 products in the factor may have. A rough plan may have several times both. */
export const FACTOR_ROUNDING = 0.1;
export const ROUGH_ROUNDING = 5;
/** ‖E‖² grows with the number of observations, so a plan's threshold is one of these over that number. */
const ROUGH_THRESHOLD = 1;
const CAREFUL_THRESHOLD = 6e-4;

export const isExact = (plan: Plan): boolean => plan.precision === "f64" && !plan.compression;

/** Whether the problem is a global one, and large enough to repay compression. */
export const isLarge = ({ model, problem, scaling }: Solver): boolean =>
  !scaling && model.fields.length > 0 && exactWork(sizeOf(problem)) >= SMALL_WORK;

/** The plan for a search that stands at `point`, before any check has failed. */
export function planFor(solver: Solver, point: number[], isRough: boolean): Plan {
  if (solver.settings.exact || !isLarge(solver)) return { precision: "f64" };
  const threshold = (isRough ? ROUGH_THRESHOLD : CAREFUL_THRESHOLD) / solver.design.fitted.count;
  return { precision: "f32", compression: { threshold, point }, isRough };
}

/** The plan to try after one whose error was `error`. */
export function nextPlan(plan: Plan, error: number, point: number[]): Plan {
  const { precision, compression, lastError = Number.POSITIVE_INFINITY } = plan;
  if (!compression) return { precision: "f64" };
  if (!(error < 0.7 * lastError)) return { precision };
  const ratio = (0.6 * LARGEST_ERROR) / error;
  return { precision, compression: { threshold: compression.threshold * ratio * ratio, point }, lastError: error };
}
