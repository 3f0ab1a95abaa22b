// The covariance of a flux field: T ⊗ H Σ_S Hᵀ, where T is the kernel's and Σ_S = (κ²C+G)⁻¹ C (κ²C+G)⁻¹.
import { dot } from "../../core/math.ts";
import { Matrix, type Precision } from "../../core/matrix.ts";
import type { BySurface } from "../design.ts";
import { inCells, type Weights } from "../operator/observe.ts";
import type { Transport } from "../operator/operator.ts";
import type { Covariance } from "./covariance.ts";
import { Field } from "./field.ts";
import type { FieldDesign } from "./field-design.ts";
import { diagonalSums, rootOf, toeplitz } from "./kernel.ts";
import { addSpread, withinPatterns } from "./reduced-field.ts";

/** Call it outside any scope: what it reserves lasts as long as the core. */
export function fluxCovariance(transport: Transport, fieldDesign: FieldDesign): Covariance {
  const { core } = transport;
  const { months } = transport.design;
  const field = new Field(core, fieldDesign);
  const mixed = (v: Matrix, temporal: Float64Array, precision?: Precision): Matrix =>
    Matrix.empty(core, v.rows, months).multiply(v, toeplitz(core, temporal, months), { precision });
  /** The gradient of xᵀ C x by `temporal`, and its derivatives by κ up to `order`. */
  const sumsOf = ({ flux: x, precision }: Weights, order: number): Float64Array[] => {
    if (!("reduced" in x))
      return field.forms(field.gather(x), order, (w, factor) => diagonalSums(w).map((sum) => factor * sum));
    const z = x.reduced.t;
    const product = Matrix.empty(core, z.rows, months);
    // The highest order comes first, as making it makes the others.
    return Array.from({ length: order + 1 }, (_, k) =>
      diagonalSums(z, product.multiply(withinPatterns(transport, field, order - k), z, { precision })),
    ).reverse();
  };
  return {
    of: "flux",
    share: field,
    use: (kernel) => field.use(kernel),
    apply(weights, { flux: y }, change) {
      const { flux: x, precision = "f64" } = weights;
      const [{ temporal }, alpha] = [change ?? field.kernel, change?.spatial[0]];
      if (!y) return;
      if ("reduced" in x && "reduced" in y) {
        const add = (order: number, inTime: Float64Array, factor: number) =>
          y.reduced.multiply(mixed(x.reduced.t, inTime).t, withinPatterns(transport, field, order), {
            alpha: factor,
            precision,
            accumulate: true,
          });
        if (alpha) add(1, field.kernel.temporal, alpha);
        add(0, temporal, 1);
      } else if ("reduced" in x && !alpha) {
        addSpread(transport, field, y as BySurface<Matrix>, mixed(x.reduced.t, temporal), precision);
      } else {
        const v = field.smooth(field.gather(inCells(transport, weights)));
        const product = mixed(v, temporal, precision);
        if (alpha) product.add(mixed(field.slope(v), field.kernel.temporal), alpha);
        field.scatter(y as BySurface<Matrix>, product);
      }
    },
    form(x, gradient) {
      const { temporal } = field.kernel;
      const [sums, ...byKappa] = sumsOf(x, gradient?.byKappa?.length ?? gradient?.spatial.length ?? 0);
      if (gradient) {
        for (let lag = 0; lag < months; lag++) gradient.temporal[lag] += sums[lag];
        if (byKappa.length > 0) gradient.spatial[0] += dot(byKappa[0], temporal);
        for (const [k, to] of gradient.byKappa?.entries() ?? [])
          for (let lag = 0; lag < months; lag++) to[lag] += byKappa[k][lag];
      }
      return dot(sums, temporal);
    },
    draw(y, noise) {
      const root = rootOf(toeplitz(core, field.kernel.temporal, months), field.kernel);
      const coloured = field.colour(noise.matrix(field.matern.nodes, months));
      field.scatter(y.flux as BySurface<Matrix>, Matrix.empty(core, coloured.rows, months).multiply(coloured, root.t));
    },
  };
}
