import { ready } from "../core/load.ts";
import { isIceSheet, loadCountries } from "./atlas.ts";
import { globalGrid } from "./grid.ts";
import { rasterise } from "./rasterise.ts";
import type { Surface } from "./types.ts";

/** The half-degree grid on which the atlas is rasterised. */
export const ATLAS_COLUMNS = 720;
export const ATLAS_ROWS = 360;

let cached: Promise<Surface> | undefined;

async function build(): Promise<Surface> {
  const countries = await loadCountries();
  const shares = (chosen: typeof countries) => {
    const values = new Float64Array(ATLAS_COLUMNS * ATLAS_ROWS);
    const rings = chosen.flatMap((country) => country.rings);
    rasterise(rings, ATLAS_COLUMNS, ATLAS_ROWS, (cell, share) => {
      values[cell] += share;
    });
    // Pieces that meet at a border sum to 1 but for rounding, which must not leave a trace of ocean inland.
    return values.map((value) => Math.round(value * 0x100000) / 0x100000);
  };
  const land = shares(countries);
  const ice = shares(countries.filter(isIceSheet)).map((value, cell) => Math.min(value, land[cell]));
  return { grid: globalGrid(ATLAS_COLUMNS, ATLAS_ROWS), land, ice };
}

/**
 * The default surface: Natural Earth's land as fractions of half-degree cells, with Greenland and Antarctica as ice.
 * It is made once and shared, so callers must not change it.
 */
export async function naturalEarth(): Promise<Surface> {
  await ready();
  cached ??= build().catch((error: unknown) => {
    cached = undefined;
    throw error;
  });
  return cached;
}
