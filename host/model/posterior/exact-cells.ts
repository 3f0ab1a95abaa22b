// The exact variances of a few cells. Probes serve worst at a station, where the data leave least of the prior.
import { Matrix } from "../../core/matrix.ts";
import { whiten } from "../covariance/factor.ts";
import { bySurface, SURFACES } from "../design.ts";
import type { Solver } from "../solver.ts";
import { workspaceTask } from "../workspace.ts";
import { addSquares, MOMENTS, type Moments, mapMoments } from "./moments.ts";
import { crossWithTotals } from "./total-covariance.ts";

/** One cell's reduction in each month. */
export const cellsTask = workspaceTask("cell", (workspace, cell: number): Moments => {
  const { core, design, operator } = workspace;
  const { cells, fitted, months } = design;
  const picks = bySurface(() => Matrix.zeros(core, cells, SURFACES.length));
  for (const [k, surface] of SURFACES.entries()) picks[surface].block(cell, k, 1, 1).scale(0, 1);
  const whitened = whiten(workspace, crossWithTotals(workspace, picks), operator);
  const sums = mapMoments(() => Matrix.zeros(core, 1, months));
  addSquares(
    mapMoments((moment) => sums[moment].reshape(fitted.count, months, 0)),
    bySurface((surface) => whitened.columnRange(SURFACES.indexOf(surface) * months, months)),
  );
  return mapMoments((moment) => sums[moment].toArray());
});

/** Puts the exact posterior moments of `cells` into `moments`. */
export async function mendCells(
  { design, pool }: Solver,
  moments: Moments,
  prior: Moments,
  cells: number[],
): Promise<void> {
  await pool.fold(cellsTask, cells, (reduction, item) => {
    for (const moment of MOMENTS) {
      for (let t = 0, at = cells[item]; t < design.months; t++, at += design.cells)
        moments[moment][at] = prior[moment][at] - reduction[moment][t];
    }
  });
}
