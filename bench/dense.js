// The dense peers: P, and the f64 product against OpenBLAS.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Matrix } from "../host/core/matrix.ts";
import { fillRandom } from "../host/core/random.ts";
import { core } from "../test/support/setup.js";

const script = fileURLToPath(new URL("openblas.py", import.meta.url));

/** Runs OpenBLAS with the kernel that it picks for itself. */
export function openblas(task, threads) {
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...env } = process.env;
  const options = { encoding: "utf8", env: { ...env, OPENBLAS_NUM_THREADS: String(threads) } };
  return JSON.parse(execFileSync(process.env.PYTHON ?? "/usr/bin/python3", [script, task], options));
}

function ownProduct() {
  return core.scope(() => {
    const factor = fillRandom(Matrix.empty(core, 2000, 2000), "normal", { seed: 1 });
    const product = factor.clone();
    const times = Array.from({ length: 5 }, () => {
      const start = performance.now();
      product.multiply(factor, factor);
      return (performance.now() - start) / 1000;
    });
    return Math.min(...times);
  });
}

/** The two take turns, so that both meet the same spells of a shared machine. */
export function productRow() {
  const turns = Array.from({ length: 3 }, () => [ownProduct(), openblas("gemm", 1).seconds]);
  const [measured, peer] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])));
  return { name: "The f64 product at n = 2,000, one core", measured, peer, target: 3, unit: "s" };
}
