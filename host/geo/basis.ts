// Integrates a mesh's basis functions over the land and the ocean of each cell. A cell is cut into n x n pieces; each
// has its exact area and exact land share, and the basis functions are evaluated at its centre of area.
import { bisectRight } from "d3-array";
import { cos, RADIANS, sin } from "../core/math.ts";
import { type Grid, gridShape } from "./grid.ts";
import { Locator } from "./locate.ts";
import { columnOverlaps, coverageOf, type Overlaps, rowOverlaps } from "./surface.ts";
import type { Csr, Mesh, Surface } from "./types.ts";

/** Pieces along a cell's side: as many as BUDGET pieces in all allow, within these limits. */
const FEWEST = 6;
const MOST = 32;
const BUDGET = 700_000;
/** A cell that holds many nodes has at least this many pieces from one node to the next. */
const PER_NODE = 6;

/** One row or column of cells, cut into pieces. */
interface Strip {
  overlaps: Overlaps;
  /** Each piece's share of the cell, and the sine and cosine of its centre. */
  share: Float64Array;
  sin: Float64Array;
  cos: Float64Array;
}

function cut(edges: Float64Array, index: number, pieces: number): Float64Array {
  const [from, to] = [edges[index], edges[index + 1]];
  return Float64Array.from({ length: pieces + 1 }, (_, k) => (k === pieces ? to : from + ((to - from) * k) / pieces));
}

function columnStrip(edges: Float64Array, surface: Surface): Strip {
  const middle = edges.subarray(1).map((edge, k) => ((edges[k] + edge) / 2) * RADIANS);
  const share = middle.map(() => 1 / middle.length);
  return { overlaps: columnOverlaps(edges, surface.grid), share, sin: middle.map(sin), cos: middle.map(cos) };
}

function rowStrip(edges: Float64Array, surface: Surface): Strip {
  const sines = edges.map((lat) => sin(lat * RADIANS));
  const share = sines.subarray(1).map((sine, k) => (sine - sines[k]) / (sines[sines.length - 1] - sines[0]));
  // The mean latitude by area lies h² tan(lat) / 12 nearer the equator than the middle of a piece of height h.
  const middle = share.map((_, k) => {
    const lat = ((edges[k] + edges[k + 1]) / 2) * RADIANS;
    const height = (edges[k + 1] - edges[k]) * RADIANS;
    return lat - (height * height * sin(lat)) / (12 * cos(lat));
  });
  return { overlaps: rowOverlaps(edges, surface.grid), share, sin: middle.map(sin), cos: middle.map(cos) };
}

/** Makes each strip of an axis once for each number of pieces. */
function stripsOf(edges: Float64Array, make: (edges: Float64Array) => Strip): (index: number, pieces: number) => Strip {
  const made = new Map<number, Strip>();
  return (index, pieces) => {
    const key = pieces * edges.length + index;
    const strip = made.get(key) ?? make(cut(edges, index, pieces));
    made.set(key, strip);
    return strip;
  };
}

function piecesPerSide(mesh: Mesh, grid: Grid): Int32Array {
  const { columns, rows, cells } = gridShape(grid);
  const west = grid.lonEdges[0];
  const nodes = new Int32Array(cells);
  mesh.lat.forEach((lat, node) => {
    const row = bisectRight(grid.latEdges, lat) - 1;
    const column = bisectRight(grid.lonEdges, west + ((((mesh.lon[node] - west) % 360) + 360) % 360)) - 1;
    if (row >= 0 && row < rows && column < columns) nodes[row * columns + column]++;
  });
  // An even number keeps a node at the cell's centre on the pieces' edges, where its kinks do least harm.
  const base = Math.max(FEWEST, Math.min(MOST, Math.sqrt(BUDGET / cells)));
  return nodes.map((count) => 2 * Math.ceil(Math.max(base, PER_NODE * Math.sqrt(count)) / 2));
}

/** Sums the entries of one row at a time. */
class RowBuilder {
  private readonly sums: Float64Array;
  private touched: number[] = [];
  private readonly rowStart = [0];
  private readonly columnIndex: number[] = [];
  private readonly values: number[] = [];

  constructor(columns: number) {
    this.sums = new Float64Array(columns);
  }

  add({ nodes, weights }: Locator, scale: number): void {
    for (let k = 0; k < 3; k++) {
      const value = scale * weights[k];
      if (!(value > 0)) continue;
      if (this.sums[nodes[k]] === 0) this.touched.push(nodes[k]);
      this.sums[nodes[k]] += value;
    }
  }

  endRow(): void {
    for (const column of this.touched.sort((a, b) => a - b)) {
      this.columnIndex.push(column);
      this.values.push(this.sums[column]);
      this.sums[column] = 0;
    }
    this.touched = [];
    this.rowStart.push(this.values.length);
  }

  finish(): Csr {
    return {
      rows: this.rowStart.length - 1,
      columns: this.sums.length,
      rowStart: Int32Array.from(this.rowStart),
      columnIndex: Int32Array.from(this.columnIndex),
      values: Float64Array.from(this.values),
    };
  }
}

/**
 * Cells x nodes: the mean over each cell of each basis function times the land or the ocean indicator. Land leaves out
 * ice. A row sums to the cell's share in `coverage`. The mesh must be closed.
 */
export function integrateBasis(mesh: Mesh, grid: Grid, surface: Surface): { land: Csr; ocean: Csr } {
  const { columns } = gridShape(grid);
  const columnOf = stripsOf(grid.lonEdges, (edges) => columnStrip(edges, surface));
  const rowOf = stripsOf(grid.latEdges, (edges) => rowStrip(edges, surface));
  const locator = new Locator(mesh);
  const land = new RowBuilder(mesh.lat.length);
  const ocean = new RowBuilder(mesh.lat.length);
  piecesPerSide(mesh, grid).forEach((pieces, cell) => {
    const column = columnOf(cell % columns, pieces);
    const row = rowOf(Math.floor(cell / columns), pieces);
    const shares = coverageOf(column.overlaps, row.overlaps, surface);
    for (let j = 0; j < pieces; j++) {
      for (let i = 0; i < pieces; i++) {
        locator.locate(row.cos[j] * column.cos[i], row.cos[j] * column.sin[i], row.sin[j]);
        const area = row.share[j] * column.share[i];
        const piece = j * pieces + i;
        if (shares.land[piece] > 0) land.add(locator, area * shares.land[piece]);
        if (shares.ocean[piece] > 0) ocean.add(locator, area * shares.ocean[piece]);
      }
    }
    land.endRow();
    ocean.endRow();
  });
  return { land: land.finish(), ocean: ocean.finish() };
}
