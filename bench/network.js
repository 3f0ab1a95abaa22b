// Writes a large network as a project: simulated observations for twenty years, at sites spread over the globe.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { monthOf } from "../host/base/month.ts";
import { uniform } from "../test/support/uniform.js";
import { writeObservations } from "./workload.js";

const MONTHS = 240;
const START = monthOf(2000, 1);

/** About what the real networks give. */
const SDS = {
  land_constant: 0.3,
  land_seasonal: 0.1,
  land_seasonal_wide: 0.1,
  land_monthly: 0.07,
  land_monthly_wide: 0.02,
  ocean_seasonal: 0.008,
  site_offset: 0.6,
  site_seasonal: 0.6,
  site_monthly: 0.7,
};

/** Returns the paths of two `multiscale` configurations: one with every parameter held, and one with none. */
export function writeNetwork(folder, count) {
  mkdirSync(folder, { recursive: true });
  const next = uniform(1);
  const normal = () => 2 * (next() + next() + next() - 1.5);
  const length = Math.ceil(count / MONTHS);
  const sites = Array.from({ length }, (_, k) => ({
    code: `s${k}`,
    lat: +((Math.asin((1.9 * (k + 0.5)) / length - 0.93) * 180) / Math.PI).toFixed(2),
    lon: +(((k * 137.508) % 360) - 180).toFixed(2),
    offset: 0.5 * normal(),
  }));
  const site = Int32Array.from({ length: count }, (_, i) => i % length);
  const month = site.map((_, i) => START + Math.floor(i / length));
  const value = Float64Array.from(site, (own, i) => {
    const [north, t] = [Math.sin((sites[own].lat * Math.PI) / 180), month[i] - START];
    const season = (1 + 5 * Math.max(0, north)) * Math.cos((2 * Math.PI * (t - 3)) / 12);
    return 370 + 0.05 * t + 0.5 * Math.sin(t / 7) + north + season + sites[own].offset + 0.7 * normal();
  });
  writeObservations(folder, { sites, site, month, value, variance: value.map(() => 1) });
  const free = {
    period: { start: "1999-01", end: "2019-12" },
    observations: { files: ["observations.csv"] },
    transport: { grid: [72, 48], lags: 36 },
    model: { name: "multiscale" },
  };
  const parameters = {
    sigma_epsilon: 0.7,
    site_scales: Object.fromEntries(sites.map(({ code }) => [code, 1])),
    terms: Object.fromEntries(Object.entries(SDS).map(([name, sd]) => [name, { sd }])),
  };
  const held = { ...free, model: { ...free.model, heavy_tails: false }, parameters };
  for (const [name, config] of Object.entries({ free, held }))
    writeFileSync(join(folder, `${name}.toml`), stringify(config));
  return { free: join(folder, "free.toml"), held: join(folder, "held.toml") };
}
