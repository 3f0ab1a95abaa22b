// Fits the free parameters, and leaves the workers holding the factor at the result.

import { log } from "../../core/math.ts";
import type { FieldParameters } from "../../gmrf/parameters.ts";
import { fieldScales } from "../../gmrf/scales.ts";
import { reserveFactor } from "../covariance/factor.ts";
import type { Change } from "../covariance/kernel.ts";
import type { Mean } from "../mean.ts";
import { kernelsOf } from "../model.ts";
import { useOperator } from "../operator/compress.ts";
import type { Operator } from "../operator/operator.ts";
import type { Fit } from "../result.ts";
import { fieldNames } from "../settings.ts";
import type { Solver } from "../solver.ts";
import { type FactorError, measureFactor } from "./check.ts";
import { type Checkpoint, loadCheckpoint, saveCheckpoint } from "./checkpoint.ts";
import { type Coordinates, changeAlong, coordinatesOf, withOutliers } from "./coordinates.ts";
import { boundWarnings, directionsOf, heldParameters, standardErrors, undetermined, unsettled } from "./describe.ts";
import type { Linear } from "./laplace.ts";
import { logDensity, objectiveOf, RoundingTrouble } from "./objective.ts";
import { isExact, LARGEST_ERROR, nextPlan, planFor } from "./plan.ts";
import { advance } from "./search.ts";
import { type Solution, solveMean } from "./solution.ts";
import { startingParameters } from "./start.ts";
import { initialState, restart } from "./state.ts";
import { startFromStretches } from "./stretches.ts";

interface Job {
  solver: Solver;
  mean: Mean;
  coordinates: Coordinates;
}

/** Runs the search to its end with one operator. A rough plan returns nothing. */
async function searchWith({ solver, mean, coordinates }: Job, checkpoint: Checkpoint, operator: Operator) {
  const { plan, state } = checkpoint;
  const objective = objectiveOf(solver, {
    residual: mean.residual,
    coordinates,
    operator,
    state,
    isRough: plan.isRough,
  });
  for (;;) {
    if (state.trial.length > 0) await saveCheckpoint(solver, mean.fingerprint, checkpoint);
    const outcome = await advance(solver, { coordinates, objective, state });
    if (outcome) return plan.isRough ? undefined : { ...objective.last(), converged: outcome === "converged" };
  }
}

/** Searches with ever more careful plans until one passes its check. */
async function searchAndCheck(job: Job, checkpoint: Checkpoint) {
  const { solver, coordinates } = job;
  for (;;) {
    const { precision, compression } = checkpoint.plan;
    const weighed = compression && {
      threshold: compression.threshold,
      kernels: kernelsOf(solver.model, coordinates.parametersAt(compression.point)),
    };
    const operator = await useOperator(solver, precision, weighed);
    try {
      const found = await searchWith(job, checkpoint, operator);
      if (found) {
        const none: FactorError = { size: 0, correction: 0, standardError: 0 };
        const error = isExact(checkpoint.plan) ? none : await measureFactor(solver, operator);
        if (error.size <= LARGEST_ERROR) return { ...found, operator, error };
        const detail = `the covariance's error is ${error.size.toPrecision(2)}, above ${LARGEST_ERROR}: approximating less`;
        solver.options.onProgress?.({ step: "Checking against the whole Jacobian", fraction: 1, detail });
        checkpoint.plan = nextPlan(checkpoint.plan, error.size, found.point);
      } else {
        checkpoint.plan = { ...planFor(solver, checkpoint.state.trial, false), precision };
      }
    } catch (error) {
      if (!(error instanceof RoundingTrouble)) throw error;
      checkpoint.plan = { ...checkpoint.plan, precision: "f64" };
    }
    restart(checkpoint.state);
  }
}

export interface Fitted {
  fit: Fit;
  solution: Solution;
  operator: Operator;
  /** With parameter uncertainty: the kernels' change for one sd in each independent direction of the parameters. */
  doubts: Change[];
  linear?: Linear;
}

export async function fitParameters(solver: Solver, mean: Mean): Promise<Fitted> {
  const { core, design, model, scaling, settings } = solver;
  const coordinates = coordinatesOf(model, await startingParameters(solver, mean.residual));
  const fresh = initialState(coordinates, settings.fitted !== undefined);
  const saved = await loadCheckpoint(solver, mean.fingerprint);
  if (saved)
    solver.options.onProgress?.({
      step: "Resuming",
      detail: `from evaluation ${saved.state.evaluations + 1} of an earlier run`,
    });
  if (scaling && !saved) await startFromStretches(solver, coordinates, fresh);
  const checkpoint = saved ?? { state: fresh, plan: planFor(solver, fresh.trial, !fresh.isClose) };
  await reserveFactor(solver);
  const { point, outliers, logDeterminant, converged, operator, error, linear } = await searchAndCheck(
    { solver, mean, coordinates },
    checkpoint,
  );
  const solution = await solveMean(solver, mean, !isExact(checkpoint.plan), linear?.offset);

  const { base, evaluations, tails } = checkpoint.state;
  const whole = withOutliers(coordinates, outliers);
  const parameters = whole.parametersAt(point);
  const directions = base ? directionsOf(solver, coordinates, base) : [];
  const terms = model.terms.flatMap((term) => term.describe?.(parameters) ?? []);
  const logLikelihood = logDensity(design.fitted.count, logDeterminant + error.correction, solution.quadratic);
  const count = model.terms.reduce((sum, term) => sum + term.count, Object.keys((tails && outliers) ?? {}).length);
  const fit: Fit = {
    model: settings.model,
    parameters,
    standardErrors: standardErrors(coordinates, point, directions),
    scales: Object.fromEntries(
      fieldNames(settings.model).map((name) => [name, fieldScales(core, parameters[name] as FieldParameters)]),
    ),
    ...(terms.length > 0 && { terms }),
    held: heldParameters(coordinates, point),
    ...(scaling && { undetermined: undetermined(coordinates, point, directions) }),
    converged,
    evaluations,
    logLikelihood,
    aic: 2 * count - 2 * logLikelihood,
    bic: count * log(design.fitted.count) - 2 * logLikelihood,
    approximation: {
      precision: operator.precision,
      fullLags: operator.fullLags,
      ranks: operator.ranks,
      covarianceError: error.size,
      logLikelihoodError: error.standardError / 2,
    },
    fingerprint: mean.fingerprint,
    warnings: [
      ...(converged ? [] : [unsettled(evaluations)]),
      ...boundWarnings(coordinates, point),
      ...solver.warnings,
    ],
  };
  const doubts = settings.parameterUncertainty
    ? directions.map((direction) => changeAlong(model, whole, point, direction))
    : [];
  return { fit, solution, operator, doubts, linear };
}
