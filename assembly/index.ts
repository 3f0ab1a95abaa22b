// The module's exports. Names that begin with `ff_` are the public, checked ABI (docs/abi.md);
// the rest are unchecked kernels for this package's own host.

export { acos, asin, atan2, cos, exp, log, pow, sin, tanh } from "./math";
export { allocate, release } from "./memory";
