// The parameters of a listed term: an sd, and perhaps a range and a correlation, with their weak priors.
import {
  FIRST_CORRELATION,
  FIRST_SITE_SD,
  MOST_CORRELATED,
  PERSISTENT_LEAN,
  USUAL_LAND_SD,
  USUAL_OCEAN_SD,
  USUAL_RANGE,
} from "../../host/base/model-constants";
import { Doubles } from "../arrays";
import { Prior } from "../fit/priors";
import { firstFluxSd } from "../fit/start";
import { inTime, Time, yearlyVariance } from "../fit/time";
import { Cover } from "../geo/surface";
import { SEASON } from "../gmrf/autoregression";
import { Coordinates } from "./coordinates";
import { Space } from "./space";
import { Parameter, Term } from "./term";

const year = changetype<Doubles>(memory.data(8 * SEASON, 8));

/** Writes the term's covariances in time, as they multiply its part in space. */
export function listedInTime(out: Doubles, count: i32, term: Term, sd: f64): void {
  const kappa = term.values[Parameter.Kappa];
  // The field has the nominal variance 1 / (4π κ²).
  const variance = term.space ? 4 * Math.PI * kappa * kappa * sd * sd : sd * sd;
  inTime(out, count, term.time, variance, term.time == Time.Autoregressive ? term.values[Parameter.Correlation] : 0);
}

/** The sd of a year's total for a nominal sd of 1. `ones` has a 1 for each cell, and `work` two values for each node. */
function unitTotalSd(term: Term, space: Space, ones: Doubles, work: Doubles): f64 {
  if (term.time == Time.Seasonal) return 0;
  if (!space.use(term.values[Parameter.Kappa])) return NaN;
  listedInTime(year, SEASON, term, 1);
  return Math.sqrt(space.forms(work, work.from(space.mesh.nodes), ones, ones, 1) * yearlyVariance(year));
}

/** A flux term's total sd needs a solve, and is left as it was unless it is held or `isWhole`. */
export function readListed(term: Term, from: Coordinates, isWhole: bool, ones: Doubles, work: Doubles): void {
  const held = term.held;
  const values = term.values;
  const space = term.space;
  if (term.time == Time.Autoregressive) {
    values[Parameter.Correlation] = term.isHeld(Parameter.Correlation)
      ? held[Parameter.Correlation]
      : from.correlation(FIRST_CORRELATION, MOST_CORRELATED, Prior.Leaning, PERSISTENT_LEAN);
  }
  values[Parameter.Sd] = held[Parameter.Sd];
  const isSized = term.isHeld(Parameter.Sd) || term.isHeld(Parameter.TotalSd);
  if (!space) {
    if (!isSized) values[Parameter.Sd] = from.size(FIRST_SITE_SD, Prior.Size, 1);
    return;
  }
  const range = term.isHeld(Parameter.Range) ? held[Parameter.Range] : USUAL_RANGE;
  const kappa = Math.sqrt(8) / range;
  values[Parameter.Kappa] = term.isHeld(Parameter.Range) ? kappa : from.kappa(kappa, space.meanEdge, Prior.Range);
  values[Parameter.Range] = term.isHeld(Parameter.Range) ? range : Math.sqrt(8) / values[Parameter.Kappa];
  const usual = space.cover == Cover.Ocean ? USUAL_OCEAN_SD : USUAL_LAND_SD;
  if (!isSized) values[Parameter.Sd] = from.size(firstFluxSd(usual, range), Prior.Size, usual);
  if (!isWhole && !term.isHeld(Parameter.TotalSd)) return;
  const unit = unitTotalSd(term, space, ones, work);
  if (term.isHeld(Parameter.TotalSd)) values[Parameter.Sd] = held[Parameter.TotalSd] / (unit == 0 ? 1 : unit);
  values[Parameter.TotalSd] = unit * values[Parameter.Sd];
}
