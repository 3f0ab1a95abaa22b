// Runs an inversion, and says how far it has come.
import { Doubles } from "../../arrays";
import { Model } from "../../solver/model";
import { Run, Stage } from "../../solver/run";
import { PARAMETERS, Parameter } from "../../solver/term";
import { holdsDoubles } from "../blocks";
import { Kind, lookUp } from "../handles";
import { check, fail, failure, ff_error_index, Status } from "../status";
import { Inversion, runOf, termOf } from "./inversion";

/** The entries that `ff_inversion_progress` writes. */
export enum Progress {
  /** 0 while fitting, 1 while finding the posterior, and 2 when done. */
  Phase = 0,
  /** Of the present evaluation, or of the posterior. */
  Fraction = 1,
  Evaluations = 2,
  LogLikelihood = 3,
  Converged = 4,
  OnBounds = 5,
  /** The number of entries. */
  Count = 6,
}

function isReady(inversion: Inversion): bool {
  const model = inversion.model;
  let hasFlux = false;
  for (let t = 1; model && t < model.count; t++) if (model.term(t).space) hasFlux = true;
  const design = inversion.design;
  for (let k = 0; k < design.count; k++)
    if (!check(design.hasRow[design.place[k]] == 1, Status.BadOrder, k)) return false;
  return check(hasFlux, Status.BadOrder);
}

export function ff_inversion_step(handle: i32): i32 {
  const inversion = lookUp<Inversion>(handle, Kind.Inversion);
  if (!inversion) return failure;
  if (inversion.error != Status.Ok) return fail(inversion.error, inversion.errorIndex);
  let run = inversion.run;
  if (run) {
    if (run.stage != Stage.Done) inversion.error = run.step();
  } else {
    if (!isReady(inversion)) return failure;
    run = inversion.run = Run.create(inversion.inner, changetype<Model>(inversion.model));
    if (!run) inversion.error = fail(Status.OutOfMemory);
  }
  inversion.errorIndex = ff_error_index();
  return run && inversion.error == Status.Ok ? i32(run.stage != Stage.Done) : inversion.error;
}

export function ff_inversion_progress(handle: i32, out: Doubles): Status {
  const run = runOf(handle, false);
  if (!run || !holdsDoubles(out, Progress.Count)) return failure;
  const isFitted = run.stage >= Stage.Cells;
  out[Progress.Phase] = i32(isFitted) + i32(run.stage == Stage.Done);
  out[Progress.Fraction] = run.fraction;
  out[Progress.Evaluations] = run.search.evaluations;
  out[Progress.LogLikelihood] = run.logLikelihood;
  out[Progress.Converged] = i32(isFitted && !run.search.isStuck);
  out[Progress.OnBounds] = run.work.model.coordinates.countOnBounds(run.search.base.point);
  return Status.Ok;
}

/** The model, with the parameters of the best point so far. The total sds need solves, and are found only if `isWhole`. */
function bestOf(handle: i32, isWhole: bool): Model | null {
  const run = runOf(handle, false);
  if (!run) return null;
  run.work.model.read(run.search.base.point, isWhole);
  return run.work.model;
}

export function ff_inversion_parameter(handle: i32, index: i32, parameter: Parameter, out: Doubles): Status {
  const model = bestOf(handle, parameter == Parameter.TotalSd);
  const term = model ? termOf(model, index) : null;
  if (!term || !holdsDoubles(out, 1)) return failure;
  if (<u32>parameter >= <u32>PARAMETERS || isNaN(term.values[parameter])) return fail(Status.BadParameter);
  out[0] = term.values[parameter];
  return Status.Ok;
}

export function ff_inversion_site_scales(handle: i32, out: Doubles, sites: i32): Status {
  const model = bestOf(handle, false);
  if (!model || !check(sites == model.design.series.sites, Status.BadSize) || !holdsDoubles(out, sites)) return failure;
  out.copy(model.scales, sites);
  return Status.Ok;
}
