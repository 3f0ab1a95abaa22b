import { Arena } from "../arena";
import { Ints } from "../arrays";
import { Csr } from "./csr";

/** The graph of a symmetric matrix: each off-diagonal pair is an edge, listed at both of its ends. */
@unmanaged
export class Graph {
  size: i32;
  start: Ints;
  neighbour: Ints;
  /** The matrix entry that each listed edge came from. */
  entry: Ints;
}

/** Whether a square matrix has an entry below its diagonal. */
export function hasLowerEntries(matrix: Csr): bool {
  for (let row = 0; row < matrix.rows; row++) {
    const first = matrix.rowStart[row];
    if (first < matrix.rowStart[row + 1] && matrix.columnIndex[first] < row) return true;
  }
  return false;
}

/** The graph of the lower triangle of `matrix`, or of the upper one if that is all it has. Null without memory. */
export function graphOf(arena: Arena, matrix: Csr): Graph | null {
  const size = matrix.rows;
  const rowStart = matrix.rowStart;
  const columnIndex = matrix.columnIndex;
  const graph = arena.record<Graph>();
  const start = arena.ints(size + 1);
  const cursor = arena.ints(size);
  if (arena.failed) return null;

  const lower = hasLowerEntries(matrix);
  cursor.fill(0, size);
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
      const column = columnIndex[at];
      if (lower ? column >= row : column == row) continue;
      cursor[row] += 1;
      cursor[column] += 1;
    }
  }
  start[0] = 0;
  for (let node = 0; node < size; node++) start[node + 1] = start[node] + cursor[node];
  const neighbour = arena.ints(start[size]);
  const entry = arena.ints(start[size]);
  if (arena.failed) return null;

  cursor.copy(start, size);
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
      const column = columnIndex[at];
      if (lower ? column >= row : column == row) continue;
      neighbour[cursor[row]] = column;
      neighbour[cursor[column]] = row;
      entry[cursor[row]] = at;
      entry[cursor[column]] = at;
      cursor[row] += 1;
      cursor[column] += 1;
    }
  }
  graph.size = size;
  graph.start = start;
  graph.neighbour = neighbour;
  graph.entry = entry;
  return graph;
}
