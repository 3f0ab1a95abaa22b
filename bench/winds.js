// Writes the real project with real winds: those of one year, repeated, and a simulated record made from them, in which
// each month's winds are turned in longitude and scaled by a chance of their own.
import { createWriteStream, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { parse, stringify } from "smol-toml";
import { monthOf } from "../host/base/month.ts";
import { encodeNetcdf } from "../host/io/netcdf/encode.ts";
import { readWinds } from "../host/io/winds.ts";
import { nodeFiles } from "../host/platform/node-files.ts";
import { windsOf } from "../host/transport/winds.ts";
import { uniform } from "../test/support/uniform.js";

const [FIRST_YEAR, YEARS] = [1989, 13];

async function writeRecord(path, winds) {
  const { lon, lat, pressure } = winds;
  const next = uniform(1);
  const months = Array.from({ length: 12 * YEARS }, (_, k) => ({
    ...windsOf(winds, monthOf(FIRST_YEAR, 1) + k),
    turn: lon.length + Math.floor(3 * next()) - 1,
    factor: 0.9 + 0.2 * next(),
  }));
  const turned = (at, turn) => at - (at % lon.length) + ((at + turn) % lon.length);
  const component = (name) => ({
    name,
    type: "f32",
    dimensions: ["time", "level", "lat", "lon"],
    values: Float32Array.from(
      months.flatMap(({ [name]: field, turn, factor }) =>
        Array.from(field, (_, at) => factor * field[turned(at, turn)]),
      ),
    ),
    attributes: { units: "m s-1" },
  });
  const days = Float64Array.from(months, (_, k) => Date.UTC(FIRST_YEAR, k, 15) / 864e5);
  const axes = [
    ["time", days, "days since 1970-01-01"],
    ["level", pressure, "hPa"],
    ["lat", lat, "degrees_north"],
    ["lon", lon, "degrees_east"],
  ].map(([name, values, units]) => ({ name, type: "f64", dimensions: [name], values, attributes: { units } }));
  const dimensions = Object.fromEntries(axes.map(({ name, values }) => [name, values.length]));
  await pipeline(
    encodeNetcdf({ dimensions, variables: [...axes, component("u"), component("v")] }),
    createWriteStream(path),
  );
}

/** `data` is the real project's folder. Returns the two configurations' paths, and the years that have observations. */
export async function writeWinds(folder, data) {
  mkdirSync(folder, { recursive: true });
  const files = { repeating: join(data, "winds.nc"), yearly: join(folder, "winds.nc") };
  await writeRecord(files.yearly, await readWinds(nodeFiles, [files.repeating]));
  const config = parse(readFileSync(join(data, "fluxfield.toml"), "utf8"));
  const { observations, prior, transport } = config;
  observations.files = observations.files.map((name) => join(data, name));
  observations.sites = join(data, observations.sites);
  for (const own of prior) own.file = join(data, own.file);
  const paths = Object.entries(files).map(([name, file]) => {
    transport.winds = [file];
    writeFileSync(join(folder, `${name}.toml`), stringify(config));
    return [name, join(folder, `${name}.toml`)];
  });
  return {
    ...Object.fromEntries(paths),
    years: parseInt(config.period.end, 10) + 1 - parseInt(observations.start, 10),
  };
}
