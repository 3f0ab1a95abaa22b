// Conservative regridding. A cell's area is its width times its span in sin(latitude), so overlaps separate by axis.
import { bisectRight } from "d3-array";
import { RADIANS, sin } from "../core/math.ts";
import { type Grid, gridShape } from "./grid.ts";

/** The overlaps along one axis, ordered by source cell. */
interface Overlaps {
  source: Int32Array;
  target: Int32Array;
  weight: Float64Array;
}

/** Whether values are amounts in each cell, or amounts for each unit of area. */
export type Quantity = "totals" | "means";

function overlaps(from: Float64Array, to: Float64Array, quantity: Quantity, period = 0): Overlaps {
  const [source, target, weight]: number[][] = [[], [], []];
  const last = to.length - 1;
  for (let i = 0; i + 1 < from.length; i++) {
    const firstTurn = period && Math.ceil((to[0] - from[i + 1]) / period);
    const lastTurn = period && Math.floor((to[last] - from[i]) / period);
    for (let turn = firstTurn; turn <= lastTurn; turn++) {
      const low = from[i] + turn * period;
      const high = from[i + 1] + turn * period;
      for (let j = Math.max(0, bisectRight(to, low) - 1); j < last && to[j] < high; j++) {
        const shared = Math.min(high, to[j + 1]) - Math.max(low, to[j]);
        if (!(shared > 0)) continue;
        source.push(i);
        target.push(j);
        weight.push(shared / (quantity === "totals" ? high - low : to[j + 1] - to[j]));
      }
    }
  }
  return { source: Int32Array.from(source), target: Int32Array.from(target), weight: Float64Array.from(weight) };
}

/**
 * A function that regrids one map, or several laid end to end, with the overlaps worked out once. Longitudes wrap.
 * What lies outside `to` is dropped, and what `from` does not cover counts as zero.
 */
export function regridder(from: Grid, to: Grid, quantity: Quantity): (values: ArrayLike<number>) => Float64Array {
  const heights = (grid: Grid) => grid.latEdges.map((lat) => sin(lat * RADIANS));
  const across = overlaps(from.lonEdges, to.lonEdges, quantity, 360);
  const up = overlaps(heights(from), heights(to), quantity);
  const [old, next] = [gridShape(from), gridShape(to)];
  const line = new Float64Array(next.columns);
  return (values) => {
    const maps = values.length / old.cells;
    if (!Number.isInteger(maps)) throw new RangeError(`Cannot regrid ${values.length} values from ${old.cells} cells`);
    const result = new Float64Array(maps * next.cells);
    for (let map = 0; map < maps; map++) {
      for (let k = 0; k < up.source.length; k++) {
        if (k === 0 || up.source[k] !== up.source[k - 1]) {
          const row = map * old.cells + up.source[k] * old.columns;
          const { source, target, weight } = across;
          line.fill(0);
          for (let i = 0; i < source.length; i++) line[target[i]] += weight[i] * values[row + source[i]];
        }
        const row = map * next.cells + up.target[k] * next.columns;
        for (let column = 0; column < line.length; column++) result[row + column] += up.weight[k] * line[column];
      }
    }
    return result;
  };
}

/** Shares each cell's amount among the cells that it overlaps, by area. */
export function regridTotals(from: Grid, to: Grid, values: ArrayLike<number>): Float64Array {
  return regridder(from, to, "totals")(values);
}

/** The mean over each whole new cell, by area. */
export function regridMeans(from: Grid, to: Grid, values: ArrayLike<number>): Float64Array {
  return regridder(from, to, "means")(values);
}

/** `grid`, cut further along the edges of `other`, so that each piece lies in one cell of both. */
export function commonCells(grid: Grid, other: Grid): Grid {
  const cut = (edges: Float64Array, cuts: Float64Array) => {
    const inside = cuts.filter((at) => {
      const next = bisectRight(edges, at);
      return at - edges[next - 1] > 1e-6 && edges[next] - at > 1e-6;
    });
    return Float64Array.from([...edges, ...inside])
      .sort()
      .filter((at, i, all) => i === 0 || at - all[i - 1] > 1e-6);
  };
  const west = grid.lonEdges[0];
  const turned = other.lonEdges.map((lon) => lon - 360 * Math.floor((lon - west) / 360));
  return { lonEdges: cut(grid.lonEdges, turned), latEdges: cut(grid.latEdges, other.latEdges) };
}
