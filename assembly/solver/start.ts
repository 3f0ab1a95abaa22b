// The residual, and where the search starts.
import { NOISE_SHARE, VAGUE_SD } from "../../host/base/model-constants";
import { Arena } from "../arena";
import { Doubles } from "../arrays";
import { roughness } from "../fit/start";
import { SEASON } from "../gmrf/autoregression";
import { median } from "../sort";
import { Coordinates } from "./coordinates";
import { guessField } from "./field";
import { forward } from "./jacobian";
import { Space } from "./space";
import { Parameter } from "./term";
import { Workspace } from "./workspace";

/** Unless c0 is held, it is the mean misfit of the first twelve observed months, or has its prior centred there. */
function findResidual(work: Workspace): void {
  const design = work.design;
  const noise = work.model.term(0);
  const priors = design.priors;
  for (let k = 0; k < design.size; k++) work.x[k] = priors[k] + priors[design.size + k] + priors[2 * design.size + k];
  forward(design, work.expected, work.x, 1, 0, design.count);
  let sum: f64 = 0;
  let count = 0;
  for (; count < design.fitted && design.month[count] < design.month[0] + SEASON; count++)
    sum += design.value[count] - work.expected[count];
  const initial = noise.isHeld(Parameter.Initial) ? noise.held[Parameter.Initial] : sum / count;
  noise.values[Parameter.Initial] = initial;
  work.initialVariance = work.model.fitsInitial && !noise.isHeld(Parameter.Initial) ? VAGUE_SD * VAGUE_SD : 0;
  for (let i = 0; i < design.count; i++) work.expected[i] += initial;
  for (let i = 0; i < design.fitted; i++) work.residual[i] = design.value[i] - work.expected[i];
}

/** The mean variance, over M, of an observation's response to the fields' flux of its own month. */
function ownMonthVariance(work: Workspace): f64 {
  const design = work.design;
  const count = min(work.width, design.fitted);
  for (let k = 0; k < count; k++) {
    const i = (k * design.fitted) / count;
    const row = design.lagOf(i, 0);
    for (let cell = 0; cell < design.cells; cell++)
      work.x[cell * count + k] = <f64>load<f32>(row + 4 * cell) / design.series.errorScale[i];
  }
  let sum: f64 = 0;
  for (let t = 1; t < work.model.count; t++) {
    const first = work.model.term(t).first;
    const space = changetype<Space>(work.model.term(t).space);
    if (!space.use(first[Parameter.Kappa])) return NaN;
    const size = first[Parameter.Kappa] * first[Parameter.Sd];
    sum += 4 * Math.PI * size * size * space.forms(work.v, work.w, work.x, work.x, count);
  }
  return sum / count;
}

function guessFields(work: Workspace, variance: f64, yearly: f64): void {
  const model = work.model;
  model.term(0).first[Parameter.Sd] = Math.sqrt(NOISE_SHARE * variance);
  for (let t = 1; t < model.count; t++) guessField(model.term(t), changetype<Space>(model.term(t).space), yearly);
  const excess = Math.sqrt(ownMonthVariance(work) / (variance / 2));
  for (let t = 1; t < model.count && excess > 0; t++) model.term(t).first[Parameter.Sd] /= excess;
}

function guessSites(work: Workspace, arena: Arena, bySite: Doubles): void {
  const model = work.model;
  const noise = model.term(0);
  const series = work.design.series;
  const order = arena.ints(work.design.fitted);
  let sum: f64 = 0;
  let seen = 0;
  for (let site = 0; site < series.sites && !arena.failed; site++) {
    const count = series.starts[site + 1] - series.starts[site];
    if (count == 0) continue;
    for (let k = 0; k < count; k++) work.z[k] = series.errorScale[series.members[series.starts[site] + k]];
    model.usualErrors[site] = median(work.z, count, order);
    model.firstScales[site] = Math.sqrt(NOISE_SHARE * bySite[site]);
    sum += NativeMath.log(model.firstScales[site]);
    seen++;
  }
  const sigma = noise.isHeld(Parameter.Sd) ? noise.held[Parameter.Sd] : NativeMath.exp(sum / seen);
  noise.first[Parameter.Sd] = sigma;
  for (let site = 0; site < series.sites; site++) model.firstScales[site] /= sigma;
}

/** Finds the residual, and declares the model's coordinates. Returns false without memory. */
export function start(work: Workspace, arena: Arena): bool {
  const model = work.model;
  findResidual(work);
  const changes = roughness(arena, work.design.series, work.residual);
  const coordinates = Coordinates.create(arena, 4 * model.count + work.design.series.sites);
  if (!changes || !coordinates) return false;
  if (model.isPaper) guessFields(work, changes[0], changes[1]);
  else guessSites(work, arena, changes.from(2));
  model.coordinates = coordinates;
  model.read(null);
  return !arena.failed;
}
