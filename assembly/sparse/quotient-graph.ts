// The graph of a partly eliminated matrix, in no more room than the matrix took. An eliminated node becomes an
// element, which stands for the clique of the variables that it lists. Variables with the same neighbours merge
// into one supervariable.
import { Arena } from "../arena";
import { Ints } from "../arrays";
import { Graph } from "./graph";

export const NONE = -1;

/** A variable or an element. Its fields share a cache line, since the ordering reads most of them together. */
@unmanaged
export class Vertex {
  /** Where its list begins in the pool. A variable lists elements, then variables; an element lists variables. */
  start: i32;
  /** 0 once an element is absorbed or a variable merged. */
  length: i32;
  /** How many of a variable's list are elements. */
  elements: i32;
  /** The nodes in a supervariable; 0 for anything else. */
  weight: i32;
  /** A bound on a variable's external degree, or the total weight of an element's variables. */
  degree: i32;
  /** The last pivot that reached this vertex. */
  pivot: i32;
  /** The weight of an element's variables that lie outside the element of `pivot`. */
  outside: i32;
  /** Links among variables of the same degree. While a variable is in no such list, `next` links a hash bucket. */
  next: i32;
  previous: i32;
  hash: i32;
  /** The last variable whose list was found to hold this vertex, during a search for twins. */
  listedBy: i32;
  /** A ring through the nodes of a supervariable. */
  member: i32;
}

@unmanaged
export class QuotientGraph {
  size: i32;
  vertices: usize;
  /** All lists, end to end, with `used` of `capacity` places taken. */
  pool: Ints;
  used: i32;
  capacity: i32;
  spare: Ints;
  /** The first variable of each degree. None has a degree under `leastDegree`. */
  byDegree: Ints;
  leastDegree: i32;
  /** The first variable of each hash value. */
  byHash: Ints;

  /** The graph before any elimination, with no variable queued. Null without memory. */
  static create(arena: Arena, graph: Graph): QuotientGraph | null {
    const size = graph.size;
    const edges = graph.start[size];
    const capacity = <i64>edges + (edges >> 1) + 2 * <i64>size;
    const self = arena.record<QuotientGraph>();
    const vertices = arena.take(<i64>size * offsetof<Vertex>());
    const pool = arena.ints(capacity);
    const spare = arena.ints(capacity);
    const byDegree = arena.ints(size);
    const byHash = arena.ints(size);
    if (arena.failed) return null;
    self.size = size;
    self.vertices = vertices;
    self.pool = pool;
    self.used = edges;
    self.capacity = <i32>capacity;
    self.spare = spare;
    self.byDegree = byDegree;
    self.leastDegree = 0;
    self.byHash = byHash;
    pool.copy(graph.neighbour, edges);
    byDegree.fill(NONE, size);
    byHash.fill(NONE, size);
    for (let node = 0; node < size; node++) {
      const vertex = self.at(node);
      vertex.start = graph.start[node];
      vertex.length = graph.start[node + 1] - vertex.start;
      vertex.elements = 0;
      vertex.weight = 1;
      vertex.degree = vertex.length;
      vertex.pivot = NONE;
      vertex.member = node;
    }
    return self;
  }

  @inline
  at(node: i32): Vertex {
    return changetype<Vertex>(this.vertices + <usize>node * offsetof<Vertex>());
  }

  /** Puts a variable first among those of its degree. */
  @inline
  enqueue(node: i32): void {
    const vertex = this.at(node);
    const first = this.byDegree[vertex.degree];
    vertex.next = first;
    vertex.previous = NONE;
    if (first != NONE) this.at(first).previous = node;
    this.byDegree[vertex.degree] = node;
    this.leastDegree = min(this.leastDegree, vertex.degree);
  }

  @inline
  dequeue(vertex: Vertex): void {
    if (vertex.next != NONE) this.at(vertex.next).previous = vertex.previous;
    if (vertex.previous != NONE) this.at(vertex.previous).next = vertex.next;
    else this.byDegree[vertex.degree] = vertex.next;
  }

  /** Removes and returns a variable of least degree. */
  takeLeast(): i32 {
    while (this.byDegree[this.leastDegree] == NONE) this.leastDegree++;
    const node = this.byDegree[this.leastDegree];
    this.dequeue(this.at(node));
    return node;
  }

  /** Moves the nodes of `merged` into `keeper`. */
  @inline
  merge(keeper: Vertex, merged: Vertex): void {
    const member = keeper.member;
    keeper.member = merged.member;
    merged.member = member;
    keeper.weight += merged.weight;
    merged.weight = 0;
    merged.length = 0;
  }

  /** Makes room for one more list of any length. The live lists never hold more than the first ones did. */
  makeRoom(): void {
    if (this.used + this.size <= this.capacity) return;
    const from = this.pool;
    const to = this.spare;
    let used = 0;
    for (let node = 0; node < this.size; node++) {
      const vertex = this.at(node);
      const list = from.from(vertex.start);
      vertex.start = used;
      for (let i = 0; i < vertex.length; i++) to[used++] = list[i];
    }
    this.pool = to;
    this.spare = from;
    this.used = used;
  }
}
