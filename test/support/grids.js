/** An even grid between two meridians and two parallels. */
export function boxGrid([west, east], [south, north], columns, rows) {
  const edges = (from, to, count) =>
    Float64Array.from({ length: count + 1 }, (_, i) => (i === count ? to : from + ((to - from) * i) / count));
  return { lonEdges: edges(west, east, columns), latEdges: edges(south, north, rows) };
}

/** The cell of `grid` that holds a place. */
export function cellAt(grid, lat, lon) {
  const before = (edges, x) => edges.findLastIndex((edge) => edge <= x);
  return before(grid.latEdges, lat) * (grid.lonEdges.length - 1) + before(grid.lonEdges, lon);
}
