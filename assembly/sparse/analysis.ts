// The symbolic step: all that P A Pᵀ = L Lᵀ needs to know from the pattern of A alone.
import { Arena, LARGEST_BLOCK } from "../arena";
import { Ints } from "../arrays";
import { orderByMinimumDegree } from "./amd";
import { Csr } from "./csr";
import { Graph, graphOf } from "./graph";
import { PANEL, panelOffset } from "./panel";
import { NONE } from "./quotient-graph";
import { findSupernodes } from "./supernodes";
import { EliminationTree, eliminationTree } from "./tree";

@unmanaged
export class Analysis {
  size: i32;
  /** The row of A at each position of the factor. */
  order: Ints;
  supernodes: i32;
  /** These three have a value for each supernode and one for the end. */
  firstColumn: Ints;
  rowStart: Ints;
  valueStart: Ints;
  /** Each supernode's rows, ascending: its own columns, then the rows below them. */
  rows: Ints;
  supernodeOf: Ints;
  /** Where each entry of A goes among the factor's values; NONE for an entry that mirrors another. */
  destination: Ints;
  matrixEntries: i32;
  /** The entries of L, without the zeros that supernodes store. */
  factorEntries: i32;

  @inline
  width(supernode: i32): i32 {
    return this.firstColumn[supernode + 1] - this.firstColumn[supernode];
  }

  @inline
  height(supernode: i32): i32 {
    return this.rowStart[supernode + 1] - this.rowStart[supernode];
  }

  /** Where the panel that begins at a supernode's own `column` lies among the factor's values. */
  @inline
  panelStart(supernode: i32, column: i32): i32 {
    return this.valueStart[supernode] + <i32>panelOffset(this.height(supernode), column);
  }

  /** Where the value at a supernode's own `row` and `column` lies among the factor's values. */
  place(supernode: i32, row: i32, column: i32): i32 {
    const first = column & -PANEL;
    return this.panelStart(supernode, first) + (row - first) * PANEL + column - first;
  }
}

/** Sizes the supernodes and reserves their rows. Returns false if the factor is too large for the memory. */
function layOut(arena: Arena, analysis: Analysis, tree: EliminationTree): bool {
  const supernodes = analysis.supernodes;
  analysis.rowStart = arena.ints(supernodes + 1);
  analysis.valueStart = arena.ints(supernodes + 1);
  if (arena.failed) return false;
  let rows = 0;
  let values: i64 = 0;
  for (let supernode = 0; supernode < supernodes; supernode++) {
    analysis.rowStart[supernode] = rows;
    analysis.valueStart[supernode] = <i32>values;
    const first = analysis.firstColumn[supernode];
    const width = analysis.width(supernode);
    const height = width + tree.count[first + width - 1] - 1;
    analysis.supernodeOf.from(first).fill(supernode, width);
    rows += height;
    values += panelOffset(height, (width + PANEL - 1) & -PANEL);
    if (values > LARGEST_BLOCK >> 3) return false;
  }
  analysis.rowStart[supernodes] = rows;
  analysis.valueStart[supernodes] = <i32>values;
  analysis.rows = arena.ints(rows);
  return !arena.failed;
}

/** Appends `row` to each supernode on the tree's paths from that row's entries, and places those entries. */
function listRow(analysis: Analysis, graph: Graph, tree: EliminationTree, row: i32, listed: Ints): void {
  const home = analysis.supernodeOf[row];
  const node = tree.order[row];
  for (let edge = graph.start[node], end = graph.start[node + 1]; edge < end; edge++) {
    const column = tree.position[graph.neighbour[edge]];
    if (column > row) continue;
    const owner = analysis.supernodeOf[column];
    for (let supernode = owner; supernode != home; ) {
      const rows = analysis.rows.from(analysis.rowStart[supernode]);
      if (rows[listed[supernode] - 1] == row) break;
      rows[listed[supernode]] = row;
      listed[supernode] += 1;
      supernode = analysis.supernodeOf[tree.parent[analysis.firstColumn[supernode + 1] - 1]];
    }
    const first = analysis.firstColumn[owner];
    const ownRow = owner == home ? row - first : listed[owner] - 1;
    analysis.destination[graph.entry[edge]] = analysis.place(owner, ownRow, column - first);
  }
}

function analyseWith(arena: Arena, work: Arena, matrix: Csr): Analysis | null {
  const size = matrix.rows;
  const analysis = arena.record<Analysis>();
  const order = arena.ints(size);
  const graph = graphOf(work, matrix);
  if (arena.failed || !graph || !orderByMinimumDegree(graph, order)) return null;
  analysis.size = size;
  analysis.order = order;
  analysis.matrixEntries = matrix.entries;
  analysis.firstColumn = arena.ints(size + 1);
  analysis.supernodeOf = arena.ints(size);
  analysis.destination = arena.ints(matrix.entries);
  const listed = work.ints(size);
  const tree = eliminationTree(work, graph, order);
  if (arena.failed || !tree) return null;
  analysis.supernodes = findSupernodes(size, tree, analysis.firstColumn);
  if (!layOut(arena, analysis, tree)) return null;

  analysis.factorEntries = 0;
  analysis.destination.fill(NONE, matrix.entries);
  for (let row = 0; row < size; row++) {
    const home = analysis.supernodeOf[row];
    const own = row - analysis.firstColumn[home];
    analysis.rows[analysis.rowStart[home] + own] = row;
    listed[home] = own + 1;
    listRow(analysis, graph, tree, row, listed);
    const diagonal = matrix.find(order[row], order[row]);
    if (diagonal >= 0) analysis.destination[diagonal] = analysis.place(home, own, own);
    analysis.factorEntries += tree.count[row];
  }
  return analysis;
}

/**
 * Orders a symmetric matrix, given whole or as either triangle, and lays out its factor. The values are not read.
 * The result lives in `arena`. Null without memory.
 */
export function analyse(arena: Arena, matrix: Csr): Analysis | null {
  const work = Arena.open();
  const analysis = analyseWith(arena, work, matrix);
  work.close();
  return analysis;
}
