// The harder workload's simulated transport and truth. A footprint is a plume that drifts upwind and widens with its lag,
// and each month's weather ripples every plume that crosses it. The truth is no draw from any model.
import { WELL_MIXED } from "../host/base/constants.ts";
import { cellAreas, centres } from "../host/geo/grid.ts";
import { naturalEarth } from "../host/geo/natural-earth.ts";
import { coverage } from "../host/geo/surface.ts";

const RADIANS = Math.PI / 180;

function pointsOf(grid) {
  const [lon, lat] = [centres(grid.lonEdges), centres(grid.latEdges)];
  return [...lat].flatMap((y) => [...lon].map((x) => ({ lon: x * RADIANS, lat: y * RADIANS })));
}

const unit = ({ lon, lat }) => [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];

/** A sum of plane waves through the sphere, of wavenumbers up to `most`, with an rms of about 1. */
function ripples(vectors, most, next) {
  const waves = Array.from({ length: 12 }, () => ({
    k: unit({ lon: 2 * Math.PI * next(), lat: Math.asin(2 * next() - 1) }),
    number: 2 + (most - 2) * next(),
    phase: 2 * Math.PI * next(),
  }));
  return Float64Array.from(vectors, ([x, y, z]) =>
    waves.reduce(
      (sum, { k, number, phase }) => sum + Math.cos(number * (k[0] * x + k[1] * y + k[2] * z) + phase) / 2.45,
      0,
    ),
  );
}

/** Returns a function that writes the row of a site in a month. */
export function plumes(grid, lags, next) {
  const vectors = pointsOf(grid).map(unit);
  const cells = vectors.length;
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(vectors, (vector) => vector[axis]));
  const weather = new Map();
  const weatherOf = (month) => weather.get(month) ?? weather.set(month, ripples(vectors, 14, next)).get(month);
  return (row, site, month) => {
    const upwind = -Math.cos(3 * (Math.abs(site.lat) - 45) * RADIANS);
    for (let lag = 0; lag < lags; lag++) {
      const lon = site.lon * RADIANS + upwind * (0.15 + 0.7 * lag) + 0.2 * (next() - 0.5);
      const lat = site.lat * RADIANS * Math.exp(-lag / 12) + 0.1 * (next() - 0.5);
      const [cx, cy, cz] = unit({ lon, lat });
      const sharpness = 1 / (0.02 + 0.12 * lag + 0.02 * lag * lag);
      const peak = (2 * sharpness) / (1 - Math.exp(-2 * sharpness)) / (lag === 0 ? 2 : 1);
      const [ripple, size] = [weatherOf(month - lag), 0.3 * Math.exp(-lag / 3)];
      const mixed = lag === 0 ? 0 : 1 - Math.exp(-lag / 8);
      for (let c = 0; c < cells; c++) {
        const plume = peak * Math.exp(sharpness * (cx * x[c] + cy * y[c] + cz * z[c] - 1));
        row[lag * cells + c] = WELL_MIXED * (mixed + (1 - mixed) * plume * Math.max(0, 1 + size * ripple[c]));
      }
    }
  };
}

/** Each month's cell totals in PgC/yr: seasons, lasting sinks and droughts on land, and an ocean that is all but uniform. */
export async function patternedTruth(grid, months, next) {
  const points = pointsOf(grid);
  const vectors = points.map(unit);
  const [{ land, ocean }, areas] = [coverage(grid, await naturalEarth()), cellAreas(grid)];
  const [sinks, strength] = [ripples(vectors, 10, next), ripples(vectors, 25, next)];
  return Array.from({ length: months }, (_, t) => {
    const drought = ripples(vectors, 18, next);
    return Float64Array.from(points, ({ lat }, c) => {
      const season = 0.3 * Math.sin(2 * lat) * Math.cos((2 * Math.PI * t) / 12) * (1 + 0.5 * strength[c]);
      const onLand = season + 0.06 * sinks[c] + 0.08 * Math.max(0, drought[c]) - 0.04;
      const atSea = 0.006 * Math.cos(2 * lat) - 0.007 + 0.003 * Math.sin((2 * Math.PI * t) / 44);
      return ((land[c] * onLand + ocean[c] * atSea) * areas[c]) / 1e12;
    });
  });
}
