// Points of the unit sphere as vectors.
import { atan2, cos, RADIANS, sin } from "../core/math.ts";
import type { Mesh } from "./types.ts";

export type Vector = [number, number, number];

export function unitVector(lat: number, lon: number): Vector {
  const radius = cos(lat * RADIANS);
  return [radius * cos(lon * RADIANS), radius * sin(lon * RADIANS), sin(lat * RADIANS)];
}

export function nodeVectors(mesh: Pick<Mesh, "lat" | "lon">): Vector[] {
  return Array.from(mesh.lat, (lat, node) => unitVector(lat, mesh.lon[node]));
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The great-circle distance in radians. */
export function angle(a: Vector, b: Vector): number {
  const normal = cross(a, b);
  return atan2(Math.sqrt(dot(normal, normal)), dot(a, b));
}

/** A spherical triangle's area, positive where its corners run anticlockwise as seen from outside. */
export function signedArea(a: Vector, b: Vector, c: Vector): number {
  return 2 * atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
}

/** A copy of `triangles` in which all run anticlockwise. */
export function anticlockwise(triangles: Int32Array, points: Vector[]): Int32Array {
  const result = triangles.slice();
  for (let t = 0; t < result.length; t += 3) {
    if (dot(points[result[t]], cross(points[result[t + 1]], points[result[t + 2]])) < 0) {
      result[t + 1] = triangles[t + 2];
      result[t + 2] = triangles[t + 1];
    }
  }
  return result;
}

/** The place in `triangles` of the corner that follows `corner` in its triangle. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** For the edge from each corner to the next, the corner at which its reverse starts, or -1 where there is none. */
export function reverseEdges(triangles: Int32Array, nodes: number): Int32Array {
  const first = new Int32Array(nodes).fill(-1);
  const sibling = new Int32Array(triangles.length);
  triangles.forEach((node, corner) => {
    sibling[corner] = first[node];
    first[node] = corner;
  });
  return triangles.map((from, corner) => {
    let other = first[triangles[nextCorner(corner)]];
    while (other >= 0 && triangles[nextCorner(other)] !== from) other = sibling[other];
    return other;
  });
}
