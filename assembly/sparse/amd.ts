// The approximate minimum degree ordering of Amestoy, Davis and Duff (SIAM J. Matrix Anal. Appl. 17, 1996).
// Each step eliminates a supervariable of least degree. Its neighbours become one element, and their degrees are
// bounded again from the parts of their other elements that lie outside the new one.
import { Arena } from "../arena";
import { Ints } from "../arrays";
import { Graph } from "./graph";
import { NONE, QuotientGraph, Vertex } from "./quotient-graph";

/** Appends to the pivot's new list the variables of `list` that it lacks, and takes them off the queue. */
function gather(graph: QuotientGraph, pivot: i32, list: Ints, count: i32): void {
  for (let i = 0; i < count; i++) {
    const variable = graph.at(list[i]);
    if (variable.weight == 0 || variable.pivot == pivot) continue;
    variable.pivot = pivot;
    graph.pool[graph.used++] = list[i];
    graph.dequeue(variable);
  }
}

/** Turns the pivot into an element that lists all its neighbours, and absorbs the elements that it touched. */
function formElement(graph: QuotientGraph, pivot: i32): void {
  graph.makeRoom();
  const vertex = graph.at(pivot);
  const list = graph.pool.from(vertex.start);
  vertex.pivot = pivot;
  vertex.start = graph.used;
  for (let i = 0; i < vertex.elements; i++) {
    const element = graph.at(list[i]);
    gather(graph, pivot, graph.pool.from(element.start), element.length);
    element.length = 0;
  }
  gather(graph, pivot, list.from(vertex.elements), vertex.length - vertex.elements);
  vertex.length = graph.used - vertex.start;
}

/** Sets `outside` for every element that shares a variable with the pivot's. */
function weighOutsides(graph: QuotientGraph, pivot: i32, clique: Ints, count: i32): void {
  for (let i = 0; i < count; i++) {
    const variable = graph.at(clique[i]);
    const list = graph.pool.from(variable.start);
    const weight = variable.weight;
    for (let k = 0, elements = variable.elements; k < elements; k++) {
      const element = graph.at(list[k]);
      element.outside = (element.pivot == pivot ? element.outside : element.degree) - weight;
      element.pivot = pivot;
    }
  }
}

/**
 * Drops from a variable's list all that the pivot's element now covers, and adds that element. The variable's degree
 * becomes a bound on its neighbours outside the element. If it has none, it is eliminated with the pivot.
 */
function prune(graph: QuotientGraph, pivot: i32, node: i32): void {
  const variable = graph.at(node);
  const list = graph.pool.from(variable.start);
  let kept = 0;
  let degree: i64 = 0;
  let hash: u32 = 0;
  for (let i = 0; i < variable.elements; i++) {
    const element = graph.at(list[i]);
    if (element.outside == 0) element.length = 0;
    if (element.length == 0) continue;
    degree += element.outside;
    hash += list[i];
    list[kept++] = list[i];
  }
  const elements = kept;
  for (let i = variable.elements; i < variable.length; i++) {
    const other = graph.at(list[i]);
    if (other.weight == 0 || other.pivot == pivot) continue;
    degree += other.weight;
    hash += list[i];
    list[kept++] = list[i];
  }
  if (kept == 0) {
    graph.merge(graph.at(pivot), variable);
    return;
  }
  // The list has lost the pivot or one of its elements, so there is a place for the new element at its head.
  list[kept] = list[elements];
  list[elements] = list[0];
  list[0] = pivot;
  variable.elements = elements + 1;
  variable.length = kept + 1;
  variable.degree = <i32>min<i64>(variable.degree, degree);
  variable.hash = hash % <u32>graph.size;
  variable.next = graph.byHash[variable.hash];
  graph.byHash[variable.hash] = node;
}

function markList(graph: QuotientGraph, variable: Vertex, mark: i32): void {
  const list = graph.pool.from(variable.start);
  for (let i = 1; i < variable.length; i++) graph.at(list[i]).listedBy = mark;
}

function isListedBy(graph: QuotientGraph, variable: Vertex, node: i32): bool {
  const list = graph.pool.from(variable.start);
  for (let i = 1; i < variable.length; i++) if (graph.at(list[i]).listedBy != node) return false;
  return true;
}

/** Empties a hash bucket, and merges those of its variables that have the same list. */
function mergeTwins(graph: QuotientGraph, hash: i32): void {
  for (let node = graph.byHash[hash]; node != NONE; node = graph.at(node).next) {
    const keeper = graph.at(node);
    if (keeper.weight == 0 || keeper.next == NONE) continue;
    markList(graph, keeper, node);
    for (let other = keeper.next; other != NONE; other = graph.at(other).next) {
      const twin = graph.at(other);
      if (twin.length == keeper.length && isListedBy(graph, twin, node)) graph.merge(keeper, twin);
    }
    markList(graph, keeper, NONE);
  }
  graph.byHash[hash] = NONE;
}

/** Eliminates a supervariable, out of `remaining` nodes. */
function eliminate(graph: QuotientGraph, pivot: i32, remaining: i32): void {
  formElement(graph, pivot);
  const element = graph.at(pivot);
  const clique = graph.pool.from(element.start);
  const count = element.length;
  weighOutsides(graph, pivot, clique, count);
  for (let i = 0; i < count; i++) prune(graph, pivot, clique[i]);
  for (let i = 0; i < count; i++) {
    const variable = graph.at(clique[i]);
    if (variable.weight > 0) mergeTwins(graph, variable.hash);
  }
  let kept = 0;
  let weight = 0;
  for (let i = 0; i < count; i++) {
    const variable = graph.at(clique[i]);
    weight += variable.weight;
    if (variable.weight > 0) clique[kept++] = clique[i];
  }
  for (let i = 0; i < kept; i++) {
    const variable = graph.at(clique[i]);
    variable.degree = min(variable.degree + weight, remaining - element.weight) - variable.weight;
    graph.enqueue(clique[i]);
  }
  graph.used = element.start + kept;
  element.length = kept;
  element.degree = weight;
  element.weight = 0;
}

/** Writes the nodes to `order` in a sequence whose elimination makes little fill. Returns false without memory. */
export function orderByMinimumDegree(source: Graph, order: Ints): bool {
  const arena = Arena.open();
  const graph = QuotientGraph.create(arena, source);
  if (graph) {
    // A node joined to much of the graph would be visited at every step, and belongs last in any case.
    const crowded = max(16, <i32>(10 * Math.sqrt(graph.size)));
    let end = graph.size;
    for (let node = 0; node < graph.size; node++) {
      const vertex = graph.at(node);
      vertex.listedBy = NONE;
      if (vertex.degree <= crowded) {
        graph.enqueue(node);
      } else {
        vertex.weight = 0;
        vertex.length = 0;
        order[--end] = node;
      }
    }
    for (let placed = 0; placed < end; ) {
      const pivot = graph.takeLeast();
      eliminate(graph, pivot, end - placed);
      let node = pivot;
      do {
        order[placed++] = node;
        node = graph.at(node).member;
      } while (node != pivot);
    }
  }
  arena.close();
  return graph != null;
}
