// The posterior at the factored point. A variance is the prior's less Σ (Σ Jᵀ L⁻ᵀ e)² over all unit vectors e, so it is exact.
import { Arena } from "../arena";
import { Doubles } from "../arrays";
import { add, sumOfSquares } from "../dense/elementwise";
import { solveLower, solveLowerTransposed } from "../dense/triangular";
import { Cover } from "../geo/surface";
import { adjoint, forward } from "./jacobian";
import { Parameter } from "./term";
import { right, target } from "./views";
import { Workspace } from "./workspace";

/** Takes from each variance the squares in its row of a batch. */
function subtractSquares(variances: Doubles, batch: Doubles, rows: i32, width: i32): void {
  for (let i = 0; i < rows; i++) variances[i] -= sumOfSquares<f64>(batch.at(i * width), width);
}

@unmanaged
export class Posterior {
  work: Workspace;
  /** The land's departure from its prior, then the ocean's. */
  anomaly: Doubles;
  /** The modelled concentration at each observation, and its variance. */
  predicted: Doubles;
  predictedVariance: Doubles;
  private variances: Doubles;

  /** Null without memory. */
  static create(arena: Arena, work: Workspace): Posterior | null {
    const design = work.design;
    const self = arena.record<Posterior>();
    if (arena.failed) return null;
    self.work = work;
    self.anomaly = arena.doubles(2 * design.size);
    self.variances = arena.doubles(3 * design.size);
    self.predicted = arena.doubles(design.count);
    self.predictedVariance = arena.doubles(design.count);
    if (arena.failed) return null;
    self.variances.clear(3 * design.size);
    return self;
  }

  /** Of the flux on some surfaces, in each month and cell. */
  varianceOf(cover: Cover): Doubles {
    return this.variances.from((cover - 1) * this.work.design.size);
  }

  /** Adds a batch's ocean to its land. */
  private merge(width: i32): Doubles {
    const work = this.work;
    const values = work.design.size * width;
    add(target(work.land, 1, values), right(work.ocean, 1, values), 1);
    return work.land;
  }

  /** Σ Jᵀ z, with the surfaces apart, for z on the observations before `end`. */
  private pullBack(z: Doubles, width: i32, end: i32): void {
    const work = this.work;
    work.useAllMonths();
    adjoint(work.design, work.x, work.design.months, z, width, end);
    work.applyPrior(work.x, work.x, work.design.months, width, true);
  }

  findMean(): void {
    const work = this.work;
    const design = work.design;
    this.pullBack(work.weights, 1, design.fitted);
    this.anomaly.copy(work.land, design.size);
    this.anomaly.from(design.size).copy(work.ocean, design.size);
    forward(design, this.predicted, this.merge(1), 1, 0, design.count);
    let shift: f64 = 0;
    for (let i = 0; i < design.fitted; i++) shift += work.initialVariance * work.weights[i];
    work.model.term(0).values[Parameter.Initial] += shift;
    for (let i = 0; i < design.count; i++) this.predicted[i] += work.expected[i] + shift;
  }

  /** Sets the prior variances of some cells. */
  startCells(first: i32, end: i32): void {
    const work = this.work;
    const design = work.design;
    const width = end - first;
    work.x.clear(design.cells * width);
    for (let k = 0; k < width; k++) work.x[(first + k) * width + k] = 1;
    for (let t = 1; t < work.model.count; t++) {
      const term = work.model.term(t);
      const space = term.space;
      if (!space) continue;
      space.use(work.kernel[term.offset]);
      for (let cover = Cover.Land; cover <= Cover.Both; cover++) {
        if (!(cover & space.cover)) continue;
        space.forms(work.v, work.w, cover & Cover.Land ? work.x : null, cover & Cover.Ocean ? work.x : null, width);
        for (let k = 0; k < width; k++) {
          let sum: f64 = 0;
          for (let at = k; at < space.mesh.nodes * width; at += width) sum += work.v[at];
          for (let at = first + k; at < design.size; at += design.cells)
            this.varianceOf(cover)[at] += sum * work.kernel[term.offset + 1];
        }
      }
    }
  }

  /** Sets the prior variances of some observations, whose months ascend. */
  startObservations(first: i32, end: i32): void {
    const work = this.work;
    const width = end - first;
    work.applyPrior(work.x, work.x, work.useRows(first, end), width, false);
    forward(work.design, work.z, work.land, width, first, end);
    for (let k = 0; k < width; k++) this.predictedVariance[first + k] = work.z[k * width + k] + work.initialVariance;
  }

  /** Lowers every variance by what some fitted observations add to those before them. */
  reduce(first: i32, end: i32): void {
    const work = this.work;
    const design = work.design;
    const width = end - first;
    work.z.clear(end * width);
    for (let k = 0; k < width; k++) work.z[(first + k) * width + k] = 1;
    solveLowerTransposed(work.factor(0, end), right(work.z, end, width));
    this.pullBack(work.z, width, end);
    subtractSquares(this.varianceOf(Cover.Land), work.land, design.size, width);
    subtractSquares(this.varianceOf(Cover.Ocean), work.ocean, design.size, width);
    subtractSquares(this.varianceOf(Cover.Both), this.merge(width), design.size, width);
    const initial = work.v;
    initial.clear(width);
    for (let at = 0; at < end * width; at++) initial[at % width] += work.initialVariance * work.z[at];
    forward(design, work.z, work.land, width, 0, design.count);
    for (let at = 0; at < design.count * width; at++) work.z[at] += initial[at % width];
    subtractSquares(this.predictedVariance, work.z, design.count, width);
  }

  /** Writes the prior mean and sd, and then the posterior's, of the sum of the fluxes times these weights. */
  total(out: Doubles, onLand: Doubles, onOcean: Doubles): void {
    const work = this.work;
    const design = work.design;
    const size = design.size;
    work.useAllMonths();
    work.applyPrior(onLand, onOcean, design.months, 1, true);
    const variance = onLand.dot(work.land, size) + onOcean.dot(work.ocean, size);
    forward(design, work.z, this.merge(1), 1, 0, design.fitted);
    solveLower(work.factor(0, design.fitted), right(work.z, design.fitted, 1));
    const prior = onLand.dot(design.priors, size) + onOcean.dot(design.priors.from(size), size);
    const anomaly = onLand.dot(this.anomaly, size) + onOcean.dot(this.anomaly.from(size), size);
    out[0] = prior;
    out[1] = Math.sqrt(Math.max(0, variance));
    out[2] = prior + anomaly;
    out[3] = Math.sqrt(Math.max(0, variance - work.z.dot(work.z, design.fitted)));
  }
}
