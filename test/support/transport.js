// Small atmospheres, made-up winds and a store in memory, for the tests of the built-in transport.
import { centres, globalGrid } from "../../host/geo/grid.ts";
import { naturalEarth } from "../../host/geo/natural-earth.ts";
import { buildAtmosphere } from "../../host/transport/atmosphere.ts";
import "./setup.js";

const surface = await naturalEarth();

export const atmosphereOf = (columns, rows) => buildAtmosphere(globalGrid(columns, rows), surface);

export const SITES = [
  { code: "coast", lat: 53.3, lon: -9.9, altitude: 26, class: "S" },
  { code: "peak", lat: 19.5, lon: -155.6, altitude: 3400, class: "R" },
  { code: "plain", lat: 47, lon: 16.7, altitude: 344, class: "C" },
  { code: "pole", lat: -90, lon: 0, altitude: 2810 },
];

/** Winds that do not conserve mass, and differ in every month. `speed` may replace them. */
export function madeUpWinds(months, speed = wavyWind) {
  const { lonEdges, latEdges } = globalGrid(24, 12);
  const [lon, lat, pressure] = [centres(lonEdges), centres(latEdges), Float64Array.of(100, 300, 600, 1000)];
  const field = (component, month) =>
    Float32Array.from({ length: 4 * 12 * 24 }, (_, i) =>
      speed(component, {
        lon: lon[i % 24],
        lat: lat[Math.floor(i / 24) % 12],
        level: pressure[Math.floor(i / 288)],
        month,
      }),
    );
  const [u, v] = ["u", "v"].map((component) => months.map((month) => field(component, month)));
  return { lon, lat, pressure, months, u, v, name: "made-up.nc" };
}

export function wavyWind(component, { lon, lat, level, month }) {
  const wave = Math.sin((lon * Math.PI) / 90 + month + level / 300) * Math.cos((lat * Math.PI) / 180);
  return component === "u" ? 15 - level / 100 + 4 * wave : 0.5 + 3 * wave;
}
