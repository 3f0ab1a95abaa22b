import Delaunator from "delaunator";
import { cos, RADIANS, sin } from "../core/math.ts";
import { anticlockwise, nodeVectors } from "./sphere.ts";
import type { Mesh } from "./types.ts";

/** A node's position in degrees. */
export interface Place {
  lat: number;
  lon: number;
}

/**
 * The spherical Delaunay triangulation of `places` and both poles, which become the first and last node.
 *
 * The stereographic projection from the North Pole keeps circles, so the plane's triangulation is the sphere's, and
 * its hull joins that pole. The corners of a grid's cells lie on one circle: a slight shear, used only here, gives all
 * cells the same diagonal, and a far smaller ripple settles the remaining ties.
 */
export function triangulate(places: Place[]): Mesh {
  const nodes = [{ lat: -90, lon: 0 }, ...places, { lat: 90, lon: 0 }];
  const north = nodes.length - 1;
  const plane = new Float64Array(2 * north);
  for (let node = 1; node < north; node++) {
    const { lat, lon } = nodes[node];
    const half = ((lat + 90) / 2) * RADIANS;
    const radius = (sin(half) / cos(half)) * (1 + 1e-9 * ((node * 0.6180339887498949) % 1));
    plane[2 * node] = radius * cos((lon + 1e-3 * lat) * RADIANS);
    plane[2 * node + 1] = radius * sin((lon + 1e-3 * lat) * RADIANS);
  }
  const { triangles: inner, hull } = new Delaunator(plane);
  const triangles = new Int32Array(inner.length + 3 * hull.length);
  triangles.set(inner);
  hull.forEach((node, i) => {
    triangles.set([north, node, hull[(i + 1) % hull.length]], inner.length + 3 * i);
  });
  const position = {
    lat: Float64Array.from(nodes, (node) => node.lat),
    lon: Float64Array.from(nodes, (node) => node.lon),
  };
  return { ...position, triangles: anticlockwise(triangles, nodeVectors(position)) };
}
