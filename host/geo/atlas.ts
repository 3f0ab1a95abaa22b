// Natural Earth's 1:50m outlines, from the world-atlas package. They are loaded on first use.
import type { MultiPolygon, Polygon } from "geojson";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";

/** A closed outline of [longitude, latitude] points in degrees. It may cross the antimeridian or circle a pole. */
export type Ring = number[][];

export interface Country {
  name: string;
  /** Outer boundaries and holes alike. */
  rings: Ring[];
}

/** Every country and territory. Together they are all the land, with no overlap. */
export async function loadCountries(): Promise<Country[]> {
  const atlas = await import("world-atlas/countries-50m.json", { with: { type: "json" } });
  const topology = atlas.default as unknown as Topology<{ countries: GeometryCollection<{ name: string }> }>;
  return feature(topology, topology.objects.countries).features.map(({ properties, geometry }) => {
    const shape = geometry as Polygon | MultiPolygon;
    return { name: properties.name, rings: shape.type === "Polygon" ? shape.coordinates : shape.coordinates.flat() };
  });
}

/** Whether a country of the atlas is an ice sheet, which carries no flux anomaly. */
export function isIceSheet(country: Country): boolean {
  return country.name === "Greenland" || country.name === "Antarctica";
}
