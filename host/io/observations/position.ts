import { median } from "d3-array";
import type { Position } from "./types.ts";

/** The same longitude from -180 to 180, without the rounding error of the subtraction. */
export function wrapLongitude(lon: number): number {
  return Math.abs(lon) > 180 ? Number((lon - 360 * Math.round(lon / 360)).toFixed(10)) : lon;
}

/** The median of each coordinate that is known. Longitudes on both sides of the date line stay together. */
export function typicalPosition(positions: Position[]): Position {
  const lons = positions.map(({ lon }) => lon);
  const straddles = lons.some((lon) => lon > 90) && lons.some((lon) => lon < -90);
  return {
    lat: median(positions, ({ lat }) => lat) ?? Number.NaN,
    lon: wrapLongitude(median(lons, (lon) => (straddles && lon < 0 ? lon + 360 : lon)) ?? Number.NaN),
    altitude: median(positions, ({ altitude }) => altitude) ?? Number.NaN,
  };
}

/** More than this many degrees of arc apart, two positions are not one station. */
const ONE_STATION = 3;

/** False where either position is unknown. */
export function areApart(a: Pick<Position, "lat" | "lon">, b: Pick<Position, "lat" | "lon">): boolean {
  // A parabola is near enough to the latitude's cosine, and lets files be read before the core is loaded.
  const poleward = (a.lat + b.lat) / 180;
  const east = wrapLongitude(a.lon - b.lon) * (1 - poleward * poleward);
  return Math.max(Math.abs(a.lat - b.lat), Math.abs(east)) > ONE_STATION;
}
