import { anticlockwise, cross, nextCorner, nodeVectors, reverseEdges } from "./sphere.ts";
import type { Mesh } from "./types.ts";

/** A point this far outside an edge, by rounding, still counts as inside. */
const SLACK = -1e-15;

/** Finds the triangle under a point by walking from the last one found, so that near points are found fastest. */
export class Locator {
  /** The corners of the triangle found last. */
  readonly nodes = new Int32Array(3);
  /** Their barycentric weights, where the ray to the point meets the flat triangle. */
  readonly weights = new Float64Array(3);
  private readonly triangles: Int32Array;
  private readonly reverse: Int32Array;
  /** For each corner, the inward normal of the edge that faces it. */
  private readonly normals: Float64Array;
  private current = 0;

  /** `mesh` must be closed. */
  constructor(mesh: Mesh) {
    const points = nodeVectors(mesh);
    this.triangles = anticlockwise(mesh.triangles, points);
    this.reverse = reverseEdges(this.triangles, points.length);
    this.normals = new Float64Array(3 * this.triangles.length);
    for (let corner = 0; corner < this.triangles.length; corner++) {
      const next = nextCorner(corner);
      this.normals.set(cross(points[this.triangles[next]], points[this.triangles[nextCorner(next)]]), 3 * corner);
    }
  }

  /** Sets `nodes` and `weights` for the unit vector (x, y, z). */
  locate(x: number, y: number, z: number): void {
    const { weights, triangles } = this;
    let first = this.current;
    for (let steps = 0; ; steps++) {
      const least = this.weigh(first, x, y, z);
      if (weights[least] >= SLACK) break;
      // A walk can circle in a mesh that is not Delaunay.
      if (steps * steps > 16 * triangles.length) {
        first = this.search(x, y, z);
        this.weigh(first, x, y, z);
        break;
      }
      const across = this.reverse[nextCorner(first + least)];
      first = across - (across % 3);
    }
    this.current = first;
    const scale = 1 / (weights[0] + weights[1] + weights[2]);
    for (let k = 0; k < 3; k++) {
      weights[k] = weights[k] > 0 ? weights[k] * scale : 0;
      this.nodes[k] = triangles[first + k];
    }
  }

  /** Sets unscaled weights for the triangle that starts at corner `first`, and returns which is least. */
  private weigh(first: number, x: number, y: number, z: number): number {
    const { weights, normals } = this;
    let least = 0;
    for (let k = 0, at = 3 * first; k < 3; k++, at += 3) {
      weights[k] = normals[at] * x + normals[at + 1] * y + normals[at + 2] * z;
      if (weights[k] < weights[least]) least = k;
    }
    return least;
  }

  private search(x: number, y: number, z: number): number {
    let best = 0;
    let bestWeight = -Infinity;
    for (let first = 0; first < this.triangles.length; first += 3) {
      const weight = this.weights[this.weigh(first, x, y, z)];
      if (weight > bestWeight) [best, bestWeight] = [first, weight];
    }
    return best;
  }
}
