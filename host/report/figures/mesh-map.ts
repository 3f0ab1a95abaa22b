import { nextCorner } from "../../geo/sphere.ts";
import type { Mesh } from "../../geo/types.ts";
import { markup } from "../markup.ts";
import { count } from "../wording.ts";
import { overBaseMap } from "./base-map.ts";
import { drawShape } from "./map-view.ts";
import type { MapView } from "./projection.ts";
import { COLOURS, svgFigure } from "./svg.ts";

/** The edges of a mesh with more nodes than this would merge into a solid colour. */
const MOST_NODES = 12_000;

/** A mesh's edges on a base map. Of a very fine mesh it shows an even sample of the nodes. */
export function meshMap(view: MapView, mesh: Mesh, title: string): string {
  const { lat, lon, triangles } = mesh;
  const place = (node: number) => [lon[node], lat[node]];
  const isSampled = lat.length > MOST_NODES;
  const coordinates: number[][][] = [];
  if (isSampled) {
    lat.forEach((_, node) => {
      if ((node * 0.6180339887498949) % 1 < MOST_NODES / lat.length) coordinates.push([place(node), place(node)]);
    });
  } else {
    triangles.forEach((from, corner) => {
      const to = triangles[nextCorner(corner)];
      if (Math.abs(lat[to]) === 90 || (from < to && Math.abs(lat[from]) !== 90)) {
        // A pole is a line on this map: an edge reaches it along its own meridian.
        coordinates.push([place(from), Math.abs(lat[to]) === 90 ? [lon[from], lat[to] * 0.9999] : place(to)]);
      }
    });
  }
  const path = drawShape(view, { type: "MultiLineString", coordinates }, 0);
  const note = `${count(lat.length, "node")}${isSampled ? ", a sample shown" : ""}`;
  return svgFigure(
    { width: view.width, height: view.bottom + 4, title, note },
    overBaseMap(
      view,
      markup`<path d="${path}" fill="none" stroke="${COLOURS.blue}" stroke-width="${isSampled ? 1 : 0.35}" stroke-linecap="round"/>`,
    ),
  );
}
