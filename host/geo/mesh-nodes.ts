// Where a grid's mesh has its nodes.
import { cos, RADIANS } from "../core/math.ts";
import { centres, type Grid, gridShape } from "./grid.ts";
import type { Place } from "./triangulate.ts";

/** Nodes of one row are kept at least this share of a cell's shorter side apart, which thins them near the poles. */
const LEAST_SPACING = 0.5;
/** Away from its own surface, a mesh keeps every third row and column, or what stays within COARSEST degrees. */
const COARSENING = 3;
const COARSEST = 45;
/** The spacing in degrees far from a regional grid. */
const BACKGROUND = 20;

/** A cell's mean width and height, in degrees. */
function cellSize(grid: Grid): { width: number; height: number } {
  const { columns, rows } = gridShape(grid);
  return {
    width: (grid.lonEdges[columns] - grid.lonEdges[0]) / columns,
    height: (grid.latEdges[rows] - grid.latEdges[0]) / rows,
  };
}

/**
 * Cell centres, thinned towards the poles. With `wanted`, a share for each cell, they are kept in full only in and
 * beside the cells that hold some of it.
 */
export function gridNodes(grid: Grid, wanted?: Float64Array): Place[] {
  const { columns, rows } = gridShape(grid);
  const { width, height } = cellSize(grid);
  const lons = centres(grid.lonEdges);
  const wraps = width * columns > 360 - width / 2;
  const coarsening = Math.max(1, Math.min(COARSENING, Math.floor(COARSEST / Math.max(width, height))));
  const isNear = (row: number, column: number, reach: number) => {
    if (!wanted) return true;
    for (let j = Math.max(0, row - 1); j <= Math.min(rows - 1, row + 1); j++) {
      for (let i = column - reach; i <= column + reach; i++) {
        const inside = wraps || (i >= 0 && i < columns);
        // Specks of under a hundredth of a cell, such as remote islands, do not refine the mesh.
        if (inside && wanted[j * columns + ((i + columns) % columns)] >= 0.01) return true;
      }
    }
    return false;
  };
  const places: Place[] = [];
  centres(grid.latEdges).forEach((lat, row) => {
    // A sliver of a row at a pole is left to the pole's own node.
    if (90 - Math.abs(lat) < 0.3 * height) return;
    const stride = Math.ceil((LEAST_SPACING * Math.min(width, height)) / (width * cos(lat * RADIANS)) - 1e-9);
    const count = Math.min(columns, Math.max(wraps ? 4 : 1, Math.round(columns / stride)));
    for (let k = 0; k < count; k++) {
      const column = Math.floor(((k + 0.5) * columns) / count);
      const isCoarse = row % coarsening === coarsening >> 1 && k % coarsening === 0;
      if (isCoarse || isNear(row, column, Math.ceil(columns / count))) places.push({ lat, lon: lons[column] });
    }
  });
  return places;
}

/** Nodes over the rest of the sphere, whose spacing doubles with their distance from the grid. A global grid has none. */
export function outerNodes(grid: Grid): Place[] {
  const { columns, rows } = gridShape(grid);
  const { width, height } = cellSize(grid);
  const [south, north, west] = [grid.latEdges[0], grid.latEdges[rows], grid.lonEdges[0]];
  const span = grid.lonEdges[columns] - west;
  const places: Place[] = [];
  let spacing = Math.min(BACKGROUND, Math.max(width, height));
  for (let near = 0.4 * spacing; near < Infinity; spacing = Math.min(BACKGROUND, 2 * spacing)) {
    const far = spacing === BACKGROUND ? Infinity : near + 1.5 * spacing;
    const rings = Math.round(180 / spacing);
    for (let ring = 1; ring < rings; ring++) {
      const lat = -90 + (180 * ring) / rings;
      const dy = Math.max(0, south - lat, lat - north);
      if (dy > far) continue;
      const shrink = cos(lat * RADIANS);
      const count = Math.round((360 * shrink) / spacing);
      for (let k = 0; k < count; k++) {
        const east = (360 * (k + (ring % 2) / 2)) / count;
        const dx = Math.max(0, Math.min(east - span, 360 - east)) * shrink;
        const distance = Math.sqrt(dx * dx + dy * dy);
        if (distance >= near && distance <= far) places.push({ lat, lon: ((west + east + 540) % 360) - 180 });
      }
    }
    near = far + spacing;
  }
  return places;
}
