// The region in which a field's parameters are fitted.
import { meanEdge } from "../geo/mesh.ts";
import type { Mesh } from "../geo/types.ts";

/** The most that |a| + |b| may be. */
export const MOST_PERSISTENT = 0.9999;
/** A range of 11 Earth radii: the field is then all but constant over the globe. */
export const LEAST_KAPPA = 0.25;

/** The kappa of a range of half a mesh edge: the field is then white noise at the mesh's scale. */
export function mostKappa(mesh: Mesh): number {
  return Math.sqrt(8) / (meanEdge(mesh) / 2);
}
