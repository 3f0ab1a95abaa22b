// The elimination tree of a Cholesky factor L: the parent of column j is the first row below j where L has an entry.
import { Arena } from "../arena";
import { Ints } from "../arrays";
import { Graph } from "./graph";
import { NONE } from "./quotient-graph";

/** A tree over the factor's columns, numbered so that every subtree is a run of columns that ends at its root. */
@unmanaged
export class EliminationTree {
  /** The node of the graph at each column, and its inverse. */
  order: Ints;
  position: Ints;
  /** NONE at a root. */
  parent: Ints;
  /** The entries in each column of L, the diagonal included. */
  count: Ints;
}

/** Liu's algorithm. `shortcut` leads from a column towards the root of the subtree that holds it so far. */
function findParents(graph: Graph, tree: EliminationTree, shortcut: Ints): void {
  const parent = tree.parent;
  for (let row = 0; row < graph.size; row++) {
    parent[row] = NONE;
    shortcut[row] = row;
    const node = tree.order[row];
    for (let edge = graph.start[node], end = graph.start[node + 1]; edge < end; edge++) {
      let column = tree.position[graph.neighbour[edge]];
      while (column < row) {
        const above = shortcut[column];
        shortcut[column] = row;
        if (above == column) parent[column] = row;
        column = above == column ? row : above;
      }
    }
  }
}

/** Renumbers the tree in postorder, which leaves the fill as it is. Siblings keep their order. */
function postorder(size: i32, tree: EliminationTree, span: Ints, label: Ints): void {
  const parent = tree.parent;
  span.fill(1, size);
  for (let column = 0; column < size; column++) if (parent[column] != NONE) span[parent[column]] += span[column];
  // From the roots down, each subtree takes the last free run of its parent's columns.
  const free = tree.count;
  let freeForRoots = size;
  for (let column = size - 1; column >= 0; column--) {
    const above = parent[column];
    label[column] = (above == NONE ? freeForRoots : free[above]) - 1;
    free[column] = label[column];
    if (above == NONE) freeForRoots -= span[column];
    else free[above] -= span[column];
  }
  for (let column = 0; column < size; column++) {
    tree.position[tree.order[column]] = label[column];
    span[label[column]] = parent[column] == NONE ? NONE : label[parent[column]];
  }
  parent.copy(span, size);
  for (let node = 0; node < size; node++) tree.order[tree.position[node]] = node;
}

/**
 * Counts in almost linear time, after Gilbert, Ng and Peyton (1994). Row i of L is the union of the tree's paths from
 * the entries of row i of A up to i. Put +1 at each such entry, -1 where its path meets the one before, and -1 above i:
 * the sum over the subtree of j is then 1 if row i holds column j, and 0 if not.
 */
function countColumns(graph: Graph, tree: EliminationTree, lastColumn: Ints, shortcut: Ints): void {
  const size = graph.size;
  const count = tree.count;
  const parent = tree.parent;
  for (let column = 0; column < size; column++) {
    count[column] = 0;
    lastColumn[column] = NONE;
    shortcut[column] = column;
  }
  for (let column = 0; column < size; column++) {
    if (lastColumn[column] == NONE) count[column] += 1;
    const node = tree.order[column];
    for (let edge = graph.start[node], end = graph.start[node + 1]; edge < end; edge++) {
      const row = tree.position[graph.neighbour[edge]];
      if (row < column) continue;
      count[column] += 1;
      let meeting = lastColumn[row];
      lastColumn[row] = column;
      if (meeting == NONE) continue;
      while (shortcut[meeting] != meeting) {
        shortcut[meeting] = shortcut[shortcut[meeting]];
        meeting = shortcut[meeting];
      }
      count[meeting] -= 1;
    }
    if (parent[column] == NONE) continue;
    shortcut[column] = parent[column];
    count[parent[column]] += count[column] - 1;
  }
}

/** The tree and column counts for eliminating `graph` in `order`, which it rearranges. Null without memory. */
export function eliminationTree(arena: Arena, graph: Graph, order: Ints): EliminationTree | null {
  const size = graph.size;
  const tree = arena.record<EliminationTree>();
  const work = arena.ints(5 * <i64>size);
  if (arena.failed) return null;
  tree.order = order;
  tree.position = work.from(2 * size);
  tree.parent = work.from(3 * size);
  tree.count = work.from(4 * size);
  for (let column = 0; column < size; column++) tree.position[order[column]] = column;
  findParents(graph, tree, work);
  postorder(size, tree, work, work.from(size));
  countColumns(graph, tree, work, work.from(size));
  return tree;
}
