import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SparseCholesky } from "../../host/gmrf/sparse-cholesky.ts";
import { assertClose } from "../support/close.js";
import "../support/setup.js";
import { uniform } from "../support/uniform.js";

const range = (count) => [...Array(count).keys()];

function neighboursOf(size, edges) {
  const neighbours = range(size).map(() => new Set());
  for (const [i, j] of edges.filter(([i, j]) => i !== j)) {
    neighbours[i].add(j);
    neighbours[j].add(i);
  }
  return neighbours;
}

/** The order and entries of the factor of the graph's Laplacian plus the identity, which maps ones to ones. */
async function analysed(size, edges) {
  const rows = neighboursOf(size, edges).map((set, i) => [i, ...set].sort((a, b) => a - b));
  const rowStart = [0];
  for (const row of rows) rowStart.push(rowStart.at(-1) + row.length);
  const values = rows.flatMap((row, i) => row.map((j) => (i === j ? row.length : -1)));
  const factor = await SparseCholesky.create({ rows: size, columns: size, rowStart, columnIndex: rows.flat(), values });
  const ones = new Float64Array(size).fill(1);
  assertClose(factor.solve(ones), ones, 1e-9);
  factor.dispose();
  return factor;
}

/** The entries of L, by joining the neighbours of each node as `pick` chooses it. */
function eliminate(size, edges, pick) {
  const left = new Map(neighboursOf(size, edges).entries());
  let entries = 0;
  while (left.size > 0) {
    const node = pick(left);
    const clique = left.get(node);
    entries += clique.size + 1;
    for (const i of clique) {
      left.get(i).delete(node);
      for (const j of clique) if (i !== j) left.get(i).add(j);
    }
    left.delete(node);
  }
  return entries;
}

const leastDegree = (left) => [...left].reduce((best, next) => (next[1].size < best[1].size ? next : best))[0];

/** The edges of a square or cubic lattice. */
function lattice(side, dimensions) {
  const steps = range(dimensions).map((axis) => side ** axis);
  const hasNext = (node, step) => Math.floor(node / step) % side < side - 1;
  return range(side ** dimensions).flatMap((node) =>
    steps.filter((step) => hasNext(node, step)).map((step) => [node, node + step]),
  );
}

test("the order is a permutation, and the column counts are those of eliminating in it", async () => {
  const counts = async (size, perNode, twins, seed) => {
    const random = uniform(seed);
    const pick = () => Math.floor(random() * size);
    // Each node stands for a few with the same neighbours, so that supervariables form.
    const pairs = range(twins * twins).map((k) => [k % twins, Math.floor(k / twins)]);
    const coarse = range(Math.round(size * perNode)).map(() => [pick(), pick()]);
    const edges = coarse.flatMap(([i, j]) => pairs.map(([s, t]) => [i + s * size, j + t * size]));
    const nodes = size * twins;
    const { order, factorEntries } = await analysed(nodes, edges);
    assert.equal([...order.toSorted()], range(nodes));
    assert.is(
      factorEntries,
      eliminate(nodes, edges, (left) => order[nodes - left.size]),
    );
  };
  const shape = [fc.integer({ min: 1, max: 60 }), fc.constantFrom(0.3, 1, 2, 5), fc.integer({ min: 1, max: 3 })];
  await fc.assert(fc.asyncProperty(...shape, fc.nat(), counts), { seed: 3, numRuns: 100 });
});

test("a tree is ordered without fill", async () => {
  const random = uniform(1);
  const edges = range(4999).map((node) => [node + 1, Math.floor(random() * (node + 1))]);
  assert.is((await analysed(5000, edges)).factorEntries, 5000 + 4999);
});

test("a node joined to all others goes last", async () => {
  const edges = range(20_000).flatMap((node) => [
    [7, node],
    [node, Math.max(0, node - 1)],
  ]);
  const { order, factorEntries } = await analysed(20_000, edges);
  assert.is(order.at(-1), 7);
  assert.ok(factorEntries < 3 * 20_000);
});

test("lattices fill at most a tenth more than under exact minimum degree", async () => {
  for (const [side, dimensions] of [
    [32, 2],
    [9, 3],
  ]) {
    const [size, edges] = [side ** dimensions, lattice(side, dimensions)];
    const [{ factorEntries }, exact] = [await analysed(size, edges), eliminate(size, edges, leastDegree)];
    assert.ok(factorEntries <= 1.1 * exact, `${factorEntries} entries against ${exact}`);
  }
});

test.run();
