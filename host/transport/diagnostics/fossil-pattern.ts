import { centres, type Grid, globalGrid } from "../../geo/grid.ts";
import { naturalEarth } from "../../geo/natural-earth.ts";
import { regridTotals } from "../../geo/regrid.ts";
import { coverage } from "../../geo/surface.ts";
import { bell } from "../physics/climate.ts";

/** Rough shares of the world's fossil emissions about the year 2000, by the middle of each industrial region. */
const REGIONS: [lat: number, lon: number, share: number][] = [
  [38, -86, 0.21],
  [37, -114, 0.06],
  [50, 10, 0.18],
  [54, 48, 0.09],
  [33, 114, 0.15],
  [36, 134, 0.07],
  [22, 79, 0.05],
  [30, 47, 0.06],
  [10, 103, 0.03],
  [20, -98, 0.02],
  [9, -70, 0.01],
  [31, 12, 0.02],
  [-26, -52, 0.02],
  [-27, 27, 0.015],
  [-33, 147, 0.015],
];
/** Degrees. */
const SPREAD = { lat: 7, lon: 10 };

/** Each cell's share of a rough fossil source, for checking transport where no inventory is at hand. */
export async function roughFossilPattern(grid: Grid): Promise<Float64Array> {
  const surface = await naturalEarth();
  const fine = globalGrid(120, 60);
  const [lons, lats] = [centres(fine.lonEdges), centres(fine.latEdges)];
  const { land } = coverage(fine, surface);
  const pattern = new Float64Array(land.length);
  for (const [lat, lon, share] of REGIONS) {
    const weights = land.map(
      (own, cell) =>
        own *
        bell(lats[Math.floor(cell / lons.length)] - lat, SPREAD.lat) *
        bell(lons[cell % lons.length] - lon, SPREAD.lon),
    );
    const total = weights.reduce((a, b) => a + b);
    for (let cell = 0; cell < pattern.length; cell++) pattern[cell] += (share * weights[cell]) / total;
  }
  return regridTotals(fine, grid, pattern);
}
