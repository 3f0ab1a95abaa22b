import { bisectRight } from "d3-array";
import { RADIANS, sin } from "../core/math.ts";
import type { Grid } from "./grid.ts";
import type { Surface } from "./types.ts";

/** The shares of each cell, which sum to 1. `land` leaves out `ice`. */
export interface Coverage {
  land: Float64Array;
  ocean: Float64Array;
  ice: Float64Array;
}

/** For each interval of an axis, the surface's intervals that it meets and the share of it that each covers. */
export type Overlaps = { index: number[]; share: number[] }[];

/** Shares below this are rounding in cell edges. */
const TRACE = 1e-12;

function overlaps(edges: Float64Array, surfaceEdges: Float64Array, measure: (x: number) => number, period: number) {
  const last = surfaceEdges.length - 1;
  const result: Overlaps = [];
  for (let i = 0; i + 1 < edges.length; i++) {
    const found: Overlaps[number] = { index: [], share: [] };
    const size = measure(edges[i + 1]) - measure(edges[i]);
    const turn = period && Math.floor((edges[i] - surfaceEdges[0]) / period) * period;
    for (const shift of period ? [turn, turn + period] : [0]) {
      const from = edges[i] - shift;
      const to = Math.min(edges[i + 1] - shift, period ? surfaceEdges[0] + period : Infinity);
      for (let k = Math.max(0, bisectRight(surfaceEdges, from) - 1); k < last && surfaceEdges[k] < to; k++) {
        const share = (measure(Math.min(to, surfaceEdges[k + 1])) - measure(Math.max(from, surfaceEdges[k]))) / size;
        if (!(share > 0)) continue;
        found.index.push(k);
        found.share.push(share);
      }
    }
    result.push(found);
  }
  return result;
}

/** How columns with these edges overlap those of `other`, in any longitude convention. */
export function columnOverlaps(lonEdges: Float64Array, other: Grid): Overlaps {
  return overlaps(lonEdges, other.lonEdges, (lon) => lon, 360);
}

/** How rows with these edges overlap those of `other`, by area. */
export function rowOverlaps(latEdges: Float64Array, other: Grid): Overlaps {
  return overlaps(latEdges, other.latEdges, (lat) => sin(lat * RADIANS), 0);
}

/** The coverage of the cells that some columns and rows of the surface's overlaps span. */
export function coverageOf(columns: Overlaps, rows: Overlaps, surface: Surface): Coverage {
  const cells = columns.length * rows.length;
  const result = { land: new Float64Array(cells), ocean: new Float64Array(cells), ice: new Float64Array(cells) };
  const width = surface.grid.lonEdges.length - 1;
  const { land: landOf, ice: iceOf } = surface;
  let cell = 0;
  for (const row of rows) {
    for (const column of columns) {
      let land = 0;
      let ice = 0;
      for (let j = 0; j < row.index.length; j++) {
        for (let i = 0; i < column.index.length; i++) {
          const source = row.index[j] * width + column.index[i];
          const weight = row.share[j] * column.share[i];
          land += weight * landOf[source];
          if (iceOf) ice += weight * iceOf[source];
        }
      }
      land = land > 1 - TRACE ? 1 : land < TRACE ? 0 : land;
      ice = ice > land - TRACE ? land : ice < TRACE ? 0 : ice;
      result.land[cell] = land - ice;
      result.ice[cell] = ice;
      result.ocean[cell++] = 1 - land;
    }
  }
  return result;
}

/** The share of each cell that is land, ocean and ice. Whatever lies outside the surface's own grid is ocean. */
export function coverage(grid: Grid, surface: Surface): Coverage {
  return coverageOf(columnOverlaps(grid.lonEdges, surface.grid), rowOverlaps(grid.latEdges, surface.grid), surface);
}
