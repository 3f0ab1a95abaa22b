import type { Grid } from "./grid.ts";
import { gridNodes, outerNodes } from "./mesh-nodes.ts";
import { validateMesh } from "./mesh-validate.ts";
import { angle, nextCorner, nodeVectors } from "./sphere.ts";
import { coverage } from "./surface.ts";
import { triangulate } from "./triangulate.ts";
import type { Mesh, Surface } from "./types.ts";

export { validateMesh };

/** Splits intervals of over 90°, whose centres are too few to go round the sphere. */
function splitWide(edges: Float64Array): Float64Array {
  const inner = [...edges.subarray(1)].flatMap((to, i) => {
    const parts = Math.ceil((to - edges[i]) / 90 - 1e-9);
    return Array.from({ length: parts }, (_, k) => edges[i] + ((to - edges[i]) * k) / parts);
  });
  return Float64Array.from([...inner, edges[edges.length - 1]]);
}

/**
 * A closed mesh with nodes at the grid's cell centres, thinned towards the poles, and one at each pole. A "land" or
 * "ocean" mesh is that fine on its own surface and its coasts, and coarse elsewhere. Outside a regional grid, every
 * mesh is coarse.
 */
export function meshFromGrid(grid: Grid, surface: Surface, kind: "field" | "land" | "ocean"): Mesh {
  const cells = { lonEdges: splitWide(grid.lonEdges), latEdges: splitWide(grid.latEdges) };
  const wanted = kind === "field" ? undefined : coverage(cells, surface)[kind];
  const mesh = triangulate([...gridNodes(cells, wanted), ...outerNodes(cells)]);
  validateMesh(mesh, "built from the transport grid");
  return mesh;
}

/** The mean length of a closed mesh's edges, in radians. */
export function meanEdge(mesh: Mesh): number {
  const points = nodeVectors(mesh);
  const { triangles } = mesh;
  const sum = triangles.reduce(
    (total, node, corner) => total + angle(points[node], points[triangles[nextCorner(corner)]]),
    0,
  );
  return sum / triangles.length;
}
