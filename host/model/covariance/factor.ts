// K = L Lᵀ by block columns, left-looking. A worker assembles a block column, subtracts the finished ones as they
// appear, factors it and publishes it, so K itself is never held and no worker needs more than one block in its core.
import { log } from "../../core/math.ts";
import { Matrix, type Precision } from "../../core/matrix.ts";
import { sharedBuffer, sharedRows } from "../../core/shared.ts";
import { type Design, type Span, split } from "../design.ts";
import { fillTables, publish, type Solver, setInWorkers } from "../solver.ts";
import { type Workspace, workspaceTask } from "../workspace.ts";
import type { Kernel } from "./kernel.ts";
import { addCovariance } from "./sum.ts";
import { prepareTransported } from "./transported.ts";

export const PANEL = 256;
/** The error of a block's products in f32, over the variance that the block takes from a row. */
const SINGLE_ERROR = 3e-7;
const LESS = { alpha: -1, accumulate: true };

export const panelsOf = (design: Design): Span[] => split(design.fitted, PANEL);

/** A finished block column, from observation `from` down, copied into the core. */
function loadPanel({ core, design, factor }: Workspace, index: number, from: number): Matrix {
  const width = Math.min(PANEL, design.fitted.count - index * PANEL);
  return Matrix.from(core, factor[index].subarray((from - index * PANEL) * width), design.fitted.count - from);
}

export const prepareTask = workspaceTask("prepare", prepareTransported);

export const assembleTask = workspaceTask("assemble", (workspace, columns: Span): void => {
  const { core, design } = workspace;
  const rows = { first: columns.first, count: design.fitted.count - columns.first };
  const shape = { rows: rows.count, columns: columns.count };
  if (workspace.panel) core.release(workspace.panel.address);
  workspace.panel = new Matrix(core, core.allocate(8 * design.fitted.count * PANEL), shape).clear();
  addCovariance(workspace, workspace.panel, rows, columns);
});

interface Update {
  columns: Span;
  /** Finished block columns, and the precision that each one's product needs. */
  earlier: { index: number; precision: Precision }[];
}

export const updateTask = workspaceTask("update", (workspace, { columns, earlier }: Update): void => {
  for (const { index, precision } of earlier) {
    workspace.core.scope(() => {
      const left = loadPanel(workspace, index, columns.first);
      workspace.panel?.multiply(left, left.rowRange(0, columns.count).t, { ...LESS, precision, lower: true });
    });
  }
});

/** Returns the block's share of log det K, and about what its products would add to ‖E‖ in f32. */
export const finishTask = workspaceTask("finish", (workspace, columns: Span) => {
  const panel = (workspace.panel as Matrix).cholesky(columns.first);
  const values = panel.values();
  workspace.factor[columns.first / PANEL].set(values);
  let [logDeterminant, precisions] = [0, 0];
  for (let j = 0; j < columns.count; j++) {
    const pivot = values[j * columns.count + j];
    logDeterminant += 2 * log(pivot);
    precisions += 1 / (pivot * pivot * columns.count);
  }
  const below = panel.rowRange(columns.count, panel.rows - columns.count);
  return { logDeterminant, rounding: SINGLE_ERROR * below.squaredNorm() * precisions };
});

interface Solve {
  /** The rows of b before this one are zero. */
  from?: number;
  /** Of the products. In f32 the result is that of a factor rounded to f32, which is far closer than K's own rounding. */
  precision?: Precision;
}

/** b = L⁻¹ b, for f64 fitted observations x vectors. */
export function whiten(workspace: Workspace, b: Matrix, { from = 0, precision }: Solve = {}): Matrix {
  for (const [index, { first, count }] of panelsOf(workspace.design).entries()) {
    if (first + count <= from) continue;
    workspace.core.scope(() => {
      const panel = loadPanel(workspace, index, first);
      const solved = b.rowRange(first, count).solveLower(panel.rowRange(0, count));
      const below = panel.rows - count;
      b.rowRange(first + count, below).multiply(panel.rowRange(count, below), solved, { ...LESS, precision });
    });
  }
  return b;
}

/** b = L⁻ᵀ b. `b` may end with a block column, where the rest of it would be zero. */
export function unwhiten(workspace: Workspace, b: Matrix, { precision }: Solve = {}): Matrix {
  for (const [index, { first, count }] of [...split({ first: 0, count: b.rows }, PANEL).entries()].reverse()) {
    workspace.core.scope(() => {
      const panel = Matrix.from(
        workspace.core,
        workspace.factor[index].subarray(0, (b.rows - first) * count),
        b.rows - first,
      );
      const below = panel.rows - count;
      b.rowRange(first, count)
        .multiply(panel.rowRange(count, below).t, b.rowRange(first + count, below), { ...LESS, precision })
        .solveLowerTransposed(panel.rowRange(0, count));
    });
  }
  return b;
}

/** K⁻¹ r and rᵀK⁻¹r. */
export const solveTask = workspaceTask("solve", (workspace, residual: Float64Array) => {
  const whitened = whiten(workspace, Matrix.from(workspace.core, residual, residual.length));
  const quadratic = whitened.squaredNorm();
  return { quadratic, weights: unwhiten(workspace, whitened).toArray() };
});

/** Reserves the tables that `factorCovariance` fills. */
export async function reserveFactor(solver: Solver): Promise<void> {
  const { design } = solver;
  const factor = panelsOf(design).map(
    ({ first, count }) => new Float64Array(sharedBuffer(8 * count * (design.fitted.count - first))),
  );
  await setInWorkers(solver, { factor, wellMixed: sharedRows(Float64Array, design.all.count, design.months) });
}

/** Fills the tables that blocks of a span's covariance need. */
export function prepareCovariance(solver: Solver, span: Span): Promise<void> {
  return fillTables(solver, prepareTask, split(span, 384), ["wellMixed", "projected"]);
}

/**
 * Factors the fitted observations' covariance in the workers, and returns log det K. A block column's products run in
 * f32 where all such together would add less than `rounding` to ‖E‖.
 */
export async function factorCovariance(
  solver: Solver,
  { kernels, rounding = 0 }: { kernels: Kernel[]; rounding?: number },
  onDone: (fraction: number) => void,
): Promise<number> {
  const { design, pool } = solver;
  await setInWorkers(solver, { kernels });
  await prepareCovariance(solver, design.fitted);
  const panels = panelsOf(design);
  const shares: Promise<number>[] = [];
  const finished: Update["earlier"] = [];
  let spare = rounding * rounding;
  await pool.each(panels.length, async (lane, index) => {
    const columns = panels[index];
    shares[index] = (async () => {
      await lane.run(assembleTask, columns);
      for (let done = 0; done < index; ) {
        await shares[done];
        const earlier = finished.slice(done);
        await lane.run(updateTask, { columns, earlier });
        done += earlier.length;
      }
      const share = await lane.run(finishTask, columns);
      await publish(solver, lane, "factor", [index]);
      // The first block's pivots hold the prior's variance, and so understate its rounding.
      const isSafe = index > 0 && share.rounding * share.rounding < spare / Math.sqrt(panels.length - index);
      if (isSafe) spare -= share.rounding * share.rounding;
      finished.push({ index, precision: isSafe ? "f32" : "f64" });
      const left = 1 - finished.length / panels.length;
      onDone(1 - left * left);
      return share.logDeterminant;
    })();
    await shares[index];
  });
  return (await Promise.all(shares)).reduce((sum, share) => sum + share, 0);
}
