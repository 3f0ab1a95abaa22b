import type { Grid } from "./grid.ts";
import { gridNodes, outerNodes } from "./mesh-nodes.ts";
import { validateMesh } from "./mesh-validate.ts";
import { angle, nextCorner, nodeVectors } from "./sphere.ts";
import { coverage } from "./surface.ts";
import { triangulate } from "./triangulate.ts";
import type { Mesh, Surface } from "./types.ts";

export { validateMesh };

/**
 * A closed mesh with nodes at the grid's cell centres, thinned towards the poles, and one at each pole. A "land" or
 * "ocean" mesh is that fine on its own surface and its coasts, and coarse elsewhere. Outside a regional grid, every
 * mesh is coarse.
 */
export function meshFromGrid(grid: Grid, surface: Surface, kind: "field" | "land" | "ocean"): Mesh {
  const wanted = kind === "field" ? undefined : coverage(grid, surface)[kind];
  const mesh = triangulate([...gridNodes(grid, wanted), ...outerNodes(grid)]);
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
