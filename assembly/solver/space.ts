// A flux term's spatial covariance, H Σ_S Hᵀ, where H takes the nodes of its mesh to the cells' land and ocean.
// Its methods take `slices` matrices one after another, each with a row for a cell or a node and `width` columns.
import { Arena } from "../arena";
import { Doubles } from "../arrays";
import { scale, scaleRows } from "../dense/elementwise";
import { normaliseWeights } from "../fit/weight";
import { Basis } from "../geo/basis";
import { Mesh } from "../geo/sphere";
import { Cover } from "../geo/surface";
import { Matern } from "../gmrf/matern";
import { Csr, sparseMultiply } from "../sparse/csr";
import { transposed } from "../sparse/rows";
import { Step, sparseSolve } from "../sparse/solve";
import { Design } from "./design";
import { right, target } from "./views";

@unmanaged
export class Space {
  cover: Cover;
  mesh: Mesh;
  meanEdge: f64;
  matern: Matern;
  /** H. Until `finish`, it holds the basis's means over the cells. */
  basis: Basis;
  /** For each cell, with the least that is allowed. They count only if `isWeighed`. */
  weights: Doubles;
  floor: f64;
  isWeighed: bool;
  private transposes: Basis;
  private kappa: f64;

  private part(basis: Basis, surface: Cover): Csr {
    return surface == Cover.Land ? basis.land : basis.ocean;
  }

  /** Multiplies each cell's rows by a factor, and adds their sums to `sums`. */
  private scaleCells(factors: Doubles, sums: Doubles): void {
    for (let surface = Cover.Land; surface <= Cover.Ocean; surface++) {
      const part = this.part(this.basis, surface);
      for (let cell = 0; cell < part.rows && surface & this.cover; cell++) {
        for (let k = part.rowStart[cell]; k < part.rowStart[cell + 1]; k++) {
          part.values[k] *= factors[cell];
          sums[cell] += part.values[k];
        }
      }
    }
  }

  /** Gives H the cells' areas and weights. Returns false without memory. */
  finish(arena: Arena, design: Design): bool {
    const areas = arena.doubles(design.cells);
    this.transposes = arena.record<Basis>();
    if (arena.failed) return false;
    areas.clear(design.cells);
    this.scaleCells(design.cellScale, areas);
    if (this.isWeighed && normaliseWeights(this.weights, areas, design.cells, this.floor))
      this.scaleCells(this.weights, areas);
    this.transposes.land = changetype<Csr>(transposed(arena, this.basis.land));
    this.transposes.ocean = changetype<Csr>(transposed(arena, this.basis.ocean));
    return !arena.failed;
  }

  /** Factors the field, unless `kappa` is the last one used. Returns false if it cannot. */
  use(kappa: f64): bool {
    if (kappa != this.kappa) this.kappa = this.matern.define(1, kappa) < 0 ? kappa : NaN;
    return kappa == this.kappa;
  }

  /** y += A x, slice by slice. */
  private addProducts(y: Doubles, a: Csr, x: Doubles, slices: i32, width: i32): void {
    for (let k = 0; k < slices; k++) {
      const from = right(x.from(k * a.columns * width), a.columns, width);
      sparseMultiply(target(y.from(k * a.rows * width), a.rows, width), a, from, true);
    }
  }

  /** v = Hᵀ x, where x has a part on each surface. A missing part is zero. */
  gather(v: Doubles, land: Doubles | null, ocean: Doubles | null, slices: i32, width: i32): void {
    v.clear(slices * this.mesh.nodes * width);
    if (land && this.cover & Cover.Land) this.addProducts(v, this.transposes.land, land, slices, width);
    if (ocean && this.cover & Cover.Ocean) this.addProducts(v, this.transposes.ocean, ocean, slices, width);
  }

  /** Adds H v to each surface's part. They may be one and the same. */
  scatter(land: Doubles, ocean: Doubles, v: Doubles, slices: i32, width: i32): void {
    if (this.cover & Cover.Land) this.addProducts(land, this.basis.land, v, slices, width);
    if (this.cover & Cover.Ocean) this.addProducts(ocean, this.basis.ocean, v, slices, width);
  }

  /** v = Σ_S v. */
  smooth(v: Doubles, slices: i32, width: i32): void {
    const nodes = this.mesh.nodes;
    for (let k = 0; k < slices; k++) this.matern.applyCovariance(target(v.from(k * nodes * width), nodes, width));
  }

  /** Leaves in `v` the terms of xᵀ H Σ_S Hᵀ x for each column of x, a node's in each row, and returns their sum. `w` is as large. */
  forms(v: Doubles, w: Doubles, land: Doubles | null, ocean: Doubles | null, width: i32): f64 {
    const values = this.mesh.nodes * width;
    this.gather(v, land, ocean, 1, width);
    w.copy(v, values);
    this.smooth(v, 1, width);
    const sum = v.dot(w, values);
    for (let at = 0; at < values; at++) v[at] *= w[at];
    return sum;
  }

  /** Turns Σ_S v into its derivative by κ. */
  slope(v: Doubles, slices: i32, width: i32): void {
    const nodes = this.mesh.nodes;
    for (let k = 0; k < slices; k++) {
      const own = target(v.from(k * nodes * width), nodes, width);
      scaleRows(own, this.matern.elements.mass.at(0));
      sparseSolve(this.matern.factor, own, Step.All);
      scale(own, -4 * this.kappa, 0);
    }
  }
}
