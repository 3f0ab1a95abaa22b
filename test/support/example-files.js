// Made-up files with the names and layouts that NOAA publishes, on coarser grids.
import { execFileSync } from "node:child_process";
import { PAPER_SITES } from "../../host/io/observations/sites.ts";
import { fromCdl } from "./cdl.js";
import { temporaryFolder } from "./cli.js";
import { netcdfOf } from "./netcdf.js";

export const ARCHIVE = "co2_surface-flask_ccgg_text.tar.gz";
export const CITATION = "Nobody (2020), Made-up flasks, Version: 1";
/** Each flux's global mean, in PgC/yr. */
export const TOTALS = { fossil_flux_imp: 9, bio_flux_opt: -4, fire_flux_imp: 2, ocn_flux_opt: -2 };
/** In ppm/yr. The fluxes above would give 2.35. */
export const GROWTH = 3.5;

const LEVELS = [1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10];

const DAY = 86_400_000;
/** The flux in mol m-2 s-1 that gives 1 PgC/yr over the globe. */
const ONE_PETAGRAM = 1e15 / 12.011 / (4 * Math.PI * 6.371e6 ** 2) / (365.25 * 86_400);
const range = (length, at) => Array.from({ length }, (_, i) => at(i));

function eventFile({ code, lat, lon, altitude }, project, years) {
  const rows = years.flatMap((year) =>
    range(12, (month) => {
      const value = 400 + GROWTH * (year - 2015 + month / 12) + (lat / 30) * (1 + Math.cos(month / 2));
      const noisy = (value + 0.3 * Math.sin(year + lon + 7 * month * month)).toFixed(2);
      const stamp = new Date(Date.UTC(year, month, 9, 12)).toISOString().replace(".000", "");
      return `${code.toUpperCase()} ${year} ${month + 1} 9 12 0 0 ${stamp} ${noisy} 0.1 ${lat} ${lon} ${altitude} ${altitude - 5} 5.0 ...`;
    }),
  );
  return `# header_lines : 9
# dataset_citation: ${CITATION.replace(" ", "  ")}
# dataset_fair_use: These values are made up.
# site_code : ${code.toUpperCase()}
# dataset_parameter : co2
# dataset_project : ${project}
# value:units : micromol mol-1
# VARIABLE ORDER
site_code year month day hour minute second datetime value value_unc latitude longitude altitude elevation intake_height qcflag
${rows.join("\n")}
`;
}

/** `files` by name, in the archive's one folder, packed by the system's tar. */
export function tarOf(files, flags = ["-z"]) {
  const top = ARCHIVE.split(".")[0];
  const cwd = temporaryFolder(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${top}/${name}`, text])),
  );
  return execFileSync("tar", ["-c", ...flags, "-f", "-", top], { cwd, maxBuffer: 1 << 28 });
}

/** Seven of the paper's stations, one that is not built in, two ships, and monthly means. */
function flaskArchive(years) {
  const codes = ["alt", "brw", "cgo", "mhd", "mlo", "smo", "spo"];
  const stations = [
    ...PAPER_SITES.filter(({ code }) => codes.includes(code)),
    { code: "xyz", lat: 37, lon: -97, altitude: 300 },
  ];
  const ships = [
    { code: "poc", lat: 10, lon: -149, altitude: 20 },
    { code: "drp", lat: -59, lon: -64, altitude: 10 },
  ];
  const events = (sites, project) =>
    sites.map((site) => [`co2_${site.code}_${project}_1_ccgg_event.txt`, eventFile(site, project, years)]);
  return tarOf({
    ...Object.fromEntries([...events(stations, "surface-flask"), ...events(ships, "shipboard-flask")]),
    "co2_mlo_surface-flask_1_ccgg_month.txt": "# data_fields: site year month value\nMLO 2019 1 410.00\n",
  });
}

/** CarbonTracker's: one step, stamped in the middle of its month, with no bounds. `month` counts from 0. */
export function fluxFile(year, month) {
  const [lon, lat] = [range(18, (i) => 20 * i - 170), range(10, (i) => 18 * i - 81)];
  const middle = (Date.UTC(year, month) + Date.UTC(year, month + 1)) / 2;
  const attributes = { units: "mol m-2 s-1", _FillValue: -1e34, cell_methods: "time: mean" };
  const fluxes = Object.entries(TOTALS).map(([name, total]) => {
    const season = name === "bio_flux_opt" ? 20 * Math.cos((Math.PI * month) / 6) : 0;
    const values = lat.flatMap((y) => lon.map(() => ONE_PETAGRAM * (total + (season * y) / 90)));
    return [name, ["time latitude longitude", values, attributes]];
  });
  return netcdfOf(
    { longitude: lon.length, latitude: lat.length, time: 1, time_components: 6 },
    {
      longitude: ["longitude", lon, { units: "degrees_east" }],
      latitude: ["latitude", lat, { units: "degrees_north" }],
      time: ["time", [(middle - Date.UTC(2000, 0)) / DAY], { units: "days since 2000-01-01 00:00:00 UTC" }],
      decimal_time: ["time", [year + (month + 0.5) / 12], { units: "years" }],
      time_components: ["time time_components", [year, month + 1, 16, 12, 0, 0], { units: "NA" }, "i32"],
      ...Object.fromEntries(fluxes),
    },
    { Conventions: "CF-1.5" },
  );
}

/**
 * PSL's long-term means: NetCDF-4, north first, dated in the Julian year 1, with a `bounds` that names no variable.
 * At the ground on the equator, the wind of calendar month m, from 0, is m / 10.
 */
export function windFile(name, boundsEnd = (month) => Date.UTC(2020, month)) {
  const [lon, lat] = [range(12, (i) => 30 * i), range(7, (i) => 90 - 30 * i)];
  const hours = (time) => (time - Date.UTC(1800, 0)) / 3_600_000;
  const stamps = range(12, (month) => -15_769_752 + hours(Date.UTC(1800, month)));
  const wind = (month, level, y) => (month / 10 + (name === "uwnd" ? level : 0)) * Math.cos((Math.PI * y) / 180);
  const values = range(12, (month) =>
    LEVELS.map((_, level) => lat.map((y) => lon.map(() => wind(month, level, y).toFixed(3)))),
  );
  const cdl = `netcdf a {
dimensions: lon = ${lon.length}; lat = ${lat.length}; level = 17; time = 12; nbnds = 2;
variables:
  float level(level); level:units = "millibar"; level:positive = "down"; level:axis = "Z";
  float lat(lat); lat:units = "degrees_north"; lat:axis = "Y";
  float lon(lon); lon:units = "degrees_east"; lon:axis = "X";
  double time(time); time:units = "hours since 1800-01-01 00:00:0.0"; time:axis = "T"; time:long_name = "Time";
    time:bounds = "time_bnds"; time:climatology = "climatology_bounds"; time:climo_period = "1991/01/01 - 2020/12/31";
  double climatology_bounds(time, nbnds); climatology_bounds:units = "hours since 1800-01-01 00:00:0.0";
  float ${name}(time, level, lat, lon); ${name}:units = "m/s"; ${name}:statistic = "Long Term Mean";
    ${name}:missing_value = -9.96921e+36f; ${name}:valid_range = -125.f, 160.f; ${name}:_DeflateLevel = 2;
  short valid_yr_count(time, level, lat, lon);
data:
  level = ${LEVELS}; lat = ${lat}; lon = ${lon}; time = ${stamps};
  climatology_bounds = ${range(12, (month) => [Date.UTC(1991, month), boundsEnd(month)].map(hours))};
  ${name} = ${values};
}`;
  return fromCdl(cdl, "nc7");
}

/** All that the example fetches for these years, by name. */
export async function publishedFiles(years) {
  const fluxes = years.flatMap((year) =>
    range(12, (month) => [`CT2022.flux1x1.${100 * year + month + 1}.nc`, fluxFile(year, month)]),
  );
  return {
    [ARCHIVE]: flaskArchive(years),
    "uwnd.mon.ltm.1991-2020.nc": await windFile("uwnd"),
    "vwnd.mon.ltm.1991-2020.nc": await windFile("vwnd"),
    ...Object.fromEntries(fluxes),
  };
}
