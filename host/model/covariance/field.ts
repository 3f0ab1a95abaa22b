import type { Core } from "../../core/core.ts";
import { Matrix } from "../../core/matrix.ts";
import { MaternOperator } from "../../gmrf/matern.ts";
import { permuteColumns, SparseMatrix, transposeCsr } from "../../gmrf/sparse-matrix.ts";
import type { SurfaceName } from "../design.ts";
import { type CellValues, onSurface } from "../operator/observe.ts";
import type { FieldDesign } from "./field-design.ts";
import type { Kernel } from "./kernel.ts";

/** Columns that go through the mesh at once. */
const STRIP = 64;

/** One field's spatial covariance in a worker: H Σ_S Hᵀ. Matrices are f64, with a cell or a node in each row. */
export class Field {
  readonly matern: MaternOperator;
  /** The cells that the field reaches. */
  readonly cells: Int32Array;
  /** The same, on each surface that it covers. */
  readonly reaches: { surface: SurfaceName; cells: Int32Array }[];
  kernel: Kernel = { spatial: Float64Array.of(Number.NaN), temporal: new Float64Array(0) };
  readonly #core: Core;
  readonly #parts: { surface: SurfaceName; toCells: SparseMatrix; toNodes: SparseMatrix }[];
  readonly #mass: Matrix;
  readonly #rootMass: Matrix;

  /** Call it outside any scope: what it reserves lasts as long as the core. */
  constructor(core: Core, { mesh, parts, cells }: FieldDesign) {
    this.cells = cells;
    this.reaches = parts.map(({ surface, basis: { rowStart } }) => ({
      surface,
      cells: cells.filter((cell) => rowStart[cell + 1] > rowStart[cell]),
    }));
    this.#core = core;
    this.matern = new MaternOperator(core, mesh);
    this.#mass = Matrix.from(core, this.matern.mass, 1);
    this.#rootMass = Matrix.from(core, this.matern.mass.map(Math.sqrt), 1);
    this.#parts = parts.map(({ surface, basis }) => {
      const ordered = permuteColumns(basis, this.matern.order);
      return {
        surface,
        toCells: new SparseMatrix(core, ordered),
        toNodes: new SparseMatrix(core, transposeCsr(ordered)),
      };
    });
  }

  get kappa(): number {
    return this.kernel.spatial[0];
  }

  use(kernel: Kernel): void {
    this.kernel = kernel;
    this.matern.factor(this.kappa);
  }

  /** Hᵀ x. */
  gather(x: CellValues): Matrix {
    const nodes = Matrix.empty(this.#core, this.matern.nodes, onSurface(x, "land").columns);
    for (const [k, { surface, toNodes }] of this.#parts.entries())
      toNodes.multiply(nodes, onSurface(x, surface), { accumulate: k > 0 });
    return nodes;
  }

  /** y += H v. */
  scatter(y: CellValues, v: Matrix): void {
    for (const { surface, toCells } of this.#parts) toCells.multiply(onSurface(y, surface), v, { accumulate: true });
  }

  /** v = C^½ (κ²C+G)⁻¹ v, after which vᵀv is the spatial covariance's quadratic form. */
  halfSmooth(v: Matrix): Matrix {
    this.matern.solve(v);
    return v.scaleRows(this.#rootMass);
  }

  /** v = (κ²C+G)⁻¹ C^½ v, which turns white noise into a draw. */
  colour(v: Matrix): Matrix {
    this.matern.solve(v.scaleRows(this.#rootMass));
    return v;
  }

  /**
   * vᵀ Σ_S v and its derivatives by κ, up to `order`, which is at most 2. Each is a multiple of some wᵀw, of which
   * `square` makes what is wanted. It overwrites v.
   */
  forms(v: Matrix, order: number, square: (w: Matrix, factor: number) => Float64Array): Float64Array[] {
    const { kappa } = this;
    const forms = [square(this.halfSmooth(v), 1)];
    if (order === 0) return forms;
    this.matern.solveLower(v.scaleRows(this.#rootMass));
    forms.push(square(v, -4 * kappa));
    if (order === 1) return forms;
    this.matern.solveUpper(v);
    return [
      ...forms,
      square(v.scaleRows(this.#rootMass), 24 * kappa * kappa).map((own, k) => own + forms[1][k] / kappa),
    ];
  }

  /** v = Σ_S v. */
  smooth(v: Matrix): Matrix {
    this.matern.solve(v);
    this.matern.solve(v.scaleRows(this.#mass));
    return v;
  }

  /** Turns Σ_S v into its derivative by κ. */
  slope(v: Matrix): Matrix {
    this.matern.solve(v.scaleRows(this.#mass));
    return v.scale(-4 * this.kappa);
  }

  /** H Σ_S Hᵀ x. */
  spatial(x: CellValues): Matrix {
    const { rows, columns } = onSurface(x, "land");
    const y = Matrix.zeros(this.#core, rows, columns);
    for (let first = 0; first < columns; first += STRIP) {
      const strip = (matrix: Matrix): Matrix => matrix.columnRange(first, Math.min(STRIP, columns - first));
      const part = { land: strip(onSurface(x, "land")), ocean: strip(onSurface(x, "ocean")) };
      this.#core.scope(() => this.scatter(strip(y), this.smooth(this.gather(part))));
    }
    return y;
  }
}
