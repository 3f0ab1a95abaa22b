import { geoEqualEarthRaw } from "d3-geo";

/** The Equal Earth projection, which keeps areas, fitted to a figure, with its base map drawn. Plain data. */
export interface MapView {
  width: number;
  /** The figure's y at the map's lower edge. */
  bottom: number;
  /** The longitude at the middle. */
  centre: number;
  scale: number;
  translate: [number, number];
  /** SVG paths. */
  outline: string;
  land: string;
  graticule: string;
}

/** @types/d3-geo has the raw projection as a factory, which it is not. */
const equalEarth = geoEqualEarthRaw as unknown as (lambda: number, phi: number) => [number, number];

/** Degrees east of the view's centre, from -180 up to 180. */
export function eastOfCentre(view: MapView, lon: number): number {
  return ((((lon - view.centre + 180) % 360) + 360) % 360) - 180;
}

/** Parallels are straight and evenly divided: a parallel's y, and the x that a degree along it takes. */
export function parallel(view: MapView, lat: number): { y: number; perDegree: number } {
  const [x, y] = equalEarth(Math.PI / 180, (lat * Math.PI) / 180);
  return { y: view.translate[1] - view.scale * y, perDegree: view.scale * x };
}

/** A place's x and y in any figure drawn with this view. */
export function project(view: MapView, lon: number, lat: number): [number, number] {
  const { y, perDegree } = parallel(view, lat);
  return [view.translate[0] + eastOfCentre(view, lon) * perDegree, y];
}
