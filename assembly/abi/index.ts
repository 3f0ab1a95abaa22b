// The public ABI. docs/abi.md documents each function.
export { ff_alloc, ff_free } from "./blocks";
export {
  ff_cholesky_analyse,
  ff_cholesky_entries,
  ff_cholesky_factor,
  ff_cholesky_log_determinant,
  ff_cholesky_order,
  ff_cholesky_solve,
  ff_cholesky_solve_lower,
  ff_cholesky_solve_upper,
} from "./cholesky";
export {
  ff_field_apply_covariance,
  ff_field_apply_precision,
  ff_field_create,
  ff_field_factor,
  ff_field_log_determinant,
  ff_field_mass,
  ff_field_sample,
  ff_field_stiffness,
} from "./field";
export { ff_release } from "./handles";
export { ff_invert } from "./invert";
export { ff_matrix_create, ff_matrix_multiply } from "./matrix";
export {
  ff_random_normals,
  ff_random_signs,
  ff_temporal_covariances,
  ff_temporal_precision,
  ff_temporal_range,
} from "./series";
export { ff_abi_version, ff_error_index } from "./status";
