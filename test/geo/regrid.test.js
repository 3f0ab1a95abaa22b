import fc from "fast-check";
import { test } from "uvu";
import { cellAreas, globalGrid } from "../../host/geo/grid.ts";
import { regridMeans, regridTotals } from "../../host/geo/regrid.ts";
import { assertClose } from "../support/close.js";
import "../support/setup.js";

const gridOf = (lon, lat) => ({ lonEdges: Float64Array.from(lon), latEdges: Float64Array.from(lat) });
const sum = (values) => values.reduce((a, b) => a + b, 0);

test("a cell's amount is shared by area, across the date line too", () => {
  const from = gridOf([170, 200], [0, 90]);
  const to = gridOf([-180, 0, 180], [-90, 30, 90]);
  assertClose(regridTotals(from, to, [6, 12]), [2, 1, 2, 1, 4, 2, 4, 2], 1e-12);
});

test("what a regional map does not cover counts as zero in a mean", () => {
  assertClose(regridMeans(gridOf([0, 90], [0, 90]), globalGrid(2, 1), [8]), [0, 2], 1e-12);
});

test("totals and constants survive between any two global grids", () => {
  const grids = fc
    .tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 12 }), fc.nat(720))
    .map(([columns, rows, shift]) => {
      const { lonEdges, latEdges } = globalGrid(columns, rows);
      return { lonEdges: lonEdges.map((lon) => lon + shift - 360.3), latEdges };
    });
  const holds = (from, to) => {
    const values = cellAreas(from).map((_, i) => 1 + ((7 * i) % 11));
    const integral = (grid, means) => sum(cellAreas(grid).map((area, i) => area * means[i]));
    assertClose(sum(regridTotals(from, to, values)) / sum(values), 1, 1e-12);
    assertClose(integral(to, regridMeans(from, to, values)) / integral(from, values), 1, 1e-12);
    assertClose(regridMeans(from, to, values.fill(3)), cellAreas(to).fill(3), 1e-11);
  };
  fc.assert(fc.property(grids, grids, holds), { seed: 1 });
});

test.run();
