// The observations are y = H x = J flux + X coefficients + errors. The unknowns x have the prior covariance C = Σ Cⱼ,
// so K = Σ H Cⱼ Hᵀ. This is all that the fit and the posterior know of one Cⱼ.
import type { Matrix } from "../../core/matrix.ts";
import type { Span } from "../design.ts";
import type { Seen, Unknowns, Weights } from "../operator/observe.ts";
import type { Field } from "./field.ts";
import type { FieldDesign } from "./field-design.ts";
import type { Gradient, Kernel } from "./kernel.ts";

/** The unknowns that a covariance is of, as plain data from which a worker makes it. */
export type Support =
  { of: "flux"; field: FieldDesign } | { of: "errors"; isHourly?: boolean } | { of: "coefficients"; span: Span };

/** Standard normal values. Each call gives new ones. */
export interface Noise {
  values(count: number): Float64Array;
  matrix(rows: number, columns: number): Matrix;
}

/** One Cⱼ, in a worker. */
export interface Covariance {
  readonly of: Support["of"];
  use(kernel: Kernel): void;
  /**
   * Its share of a block of K: a function that adds it, or the field that it is of. The Jacobian's rows cost the most,
   * so all fields go through them together.
   */
  readonly share: Field | ((block: Matrix, rows: Span, columns: Span) => void);
  /** For errors: the covariance of two observations. */
  entry?(i: number, j: number): number;
  /** y += Cⱼ x, or with `change`, the derivative of Cⱼ along it times x. */
  apply(x: Weights, y: Seen, change?: Kernel): void;
  /** xᵀ Cⱼ x. Its gradient by the kernel is added to `gradient`. */
  form(x: Weights, gradient?: Gradient): number;
  /** y += a draw from N(0, Cⱼ). */
  draw(y: Unknowns, noise: Noise): void;
}
