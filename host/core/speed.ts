import { loadCore } from "./load.ts";
import { Matrix } from "./matrix.ts";

const ORDER = 384;
const MILLISECONDS = 250;

/** The f64 operations a second that one core of this machine gives a matrix product: the best of a short trial. */
export async function productSpeed(): Promise<number> {
  const core = await loadCore();
  const [factor, product] = [Matrix.zeros(core, ORDER, ORDER), Matrix.zeros(core, ORDER, ORDER)];
  let least = Infinity;
  // The first products run before the engine has optimised the kernel.
  for (let spent = 0; spent < MILLISECONDS; ) {
    const start = performance.now();
    product.multiply(factor, factor);
    const taken = performance.now() - start;
    [least, spent] = [Math.min(least, taken), spent + taken];
  }
  // A browser's clock may move in steps longer than one product.
  return (2000 * ORDER ** 3) / Math.max(least, 1);
}
