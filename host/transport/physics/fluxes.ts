import type { Atmosphere } from "../atmosphere.ts";

/** Air that leaves each box through its east and north faces, as a share of the atmosphere each second. */
export interface AirFluxes {
  east: Float64Array;
  north: Float64Array;
}

/** Each box's net outflow through its east and west faces, and through its north and south faces. */
export function outflows(
  { columns, cells }: Atmosphere,
  { east, north }: AirFluxes,
): Record<"zonal" | "meridional", Float64Array> {
  return {
    zonal: east.map((flux, box) => flux - east[box % columns === 0 ? box + columns - 1 : box - 1]),
    meridional: north.map((flux, box) => flux - (box % cells < columns ? 0 : north[box - columns])),
  };
}

/**
 * Adds to a layer the flow along a stream function's contours, which changes no box's air. `stream` holds the values
 * at the cells' north-east corners, and is zero at the poles.
 */
export function addRotation(
  { columns, cells }: Atmosphere,
  fluxes: AirFluxes,
  layer: number,
  stream: Float64Array,
): void {
  for (let cell = 0; cell < cells; cell++) {
    fluxes.east[layer * cells + cell] -= stream[cell] - (cell < columns ? 0 : stream[cell - columns]);
    fluxes.north[layer * cells + cell] += stream[cell] - stream[cell % columns === 0 ? cell + columns - 1 : cell - 1];
  }
}
