// Cell edges from ascending coordinates that come without bounds.
import { snap } from "../netcdf/time.ts";

/** Which point of its cell a coordinate marks: the south or west edge, the centre, or the north or east edge. */
export type Anchor = "low" | "centre" | "high";

/** The share of a cell by which rounded coordinates may stray from an even grid. */
export const SLACK = 0.004;

/** The spacing of evenly spaced points; undefined for others. */
export function evenStep(points: number[]): number | undefined {
  const step = (points[points.length - 1] - points[0]) / (points.length - 1);
  return points.every((point, i) => Math.abs(point - points[0] - i * step) <= SLACK * step) ? step : undefined;
}

function edgesOf(points: number[], anchor: Anchor): number[] {
  const last = points.length - 1;
  const extended = [2 * points[0] - points[1], ...points, 2 * points[last] - points[last - 1]];
  if (anchor === "centre") return extended.slice(1).map((point, i) => (extended[i] + point) / 2);
  return anchor === "low" ? extended.slice(1) : extended.slice(0, -1);
}

function evenEdges(first: number, span: number, cells: number): number[] {
  return Array.from({ length: cells + 1 }, (_, i) => first + (span * i) / cells);
}

/** Longitudes go round the globe where the gap that closes the circle is like its neighbours. */
export function closesCircle(points: number[]): boolean {
  const last = points.length - 1;
  return points[0] + 360 - points[last] < 1.5 * Math.max(points[1] - points[0], points[last] - points[last - 1]);
}

export function longitudeEdges(points: number[], anchor: Anchor): number[] {
  if (!closesCircle(points)) return edgesOf(points, anchor);
  const count = points.length;
  const edges = edgesOf([points[count - 1] - 360, ...points, points[0] + 360], anchor).slice(1, -1);
  if (!evenStep([...points, points[0] + 360])) return edges;
  return evenEdges(snap(edges[0] + 180, 180 / count, (SLACK * 360) / count) - 180, 360, count);
}

/** Even latitudes that fill the globe but touch only one pole can only be edges. */
export function latitudeAnchor(points: number[]): Anchor {
  const step = evenStep(points);
  if (!step || Math.abs(step * points.length - 180) > 2 * SLACK * step) return "centre";
  if (points[0] + 90 <= SLACK * step) return "low";
  return 90 - points[points.length - 1] <= SLACK * step ? "high" : "centre";
}

export function latitudeEdges(points: number[], anchor: Anchor): number[] {
  const last = points.length - 1;
  // Some models have half cells at the poles, and give the centres of those halves.
  const inner = points.length > 3 && evenStep([-90, ...points.slice(1, -1), 90]);
  const halved = inner && [points[0], -points[last]].every((lat) => Math.abs(lat + 90 - inner / 4) <= SLACK * inner);
  const edges = edgesOf(halved && anchor === "centre" ? [-90, ...points.slice(1, -1), 90] : points, anchor);
  // A row that ends less than half its height from a pole, as on a Gaussian grid, reaches it.
  if (edges[0] + 90 < 0.49 * (edges[1] - edges[0])) edges[0] = -90;
  if (90 - edges[last + 1] < 0.49 * (edges[last + 1] - edges[last])) edges[last + 1] = 90;
  const isEven = edges[0] === -90 && edges[last + 1] === 90 && evenStep(edges);
  return isEven ? evenEdges(-90, 180, points.length) : edges;
}
