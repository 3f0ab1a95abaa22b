// What the example downloads, from where, and how each file is known to be the right one.
import { InputError } from "../../base/errors.ts";
import { formatMonth, type Month, monthCount, monthOf, type Period } from "../../base/month.ts";
import { readFileTimes } from "../../io/grids/time/file-times.ts";
import { withNetcdf } from "../../io/netcdf/open.ts";
import type { InputFile } from "../../platform/files.ts";
import { unpackFlasks } from "./flasks.ts";

/** One publisher's folder. */
export interface Source {
  title: string;
  /** Ends with "/". */
  address: string;
  files: SourceFile[];
}

export interface SourceFile {
  /** The same at the publisher, on a mirror and in the project. */
  name: string;
  /** For a server that does not say. */
  usualBytes: number;
  /** Throws an InputError where `file` is cut, or is something else. */
  verify(file: InputFile): Promise<unknown>;
}

/** Inside the project: the downloads, and the flask records as unpacked. */
export const DATA = "data";
export const FLASK_FOLDER = `${DATA}/flasks`;

export const FLASK_ARCHIVE = "co2_surface-flask_ccgg_text.tar.gz";

export const RELEASE = "CT2022";
export const RELEASE_PERIOD: Period = { start: monthOf(2000, 1), end: monthOf(2020, 12) };
/**
 * The land and ocean fluxes are the optimised ones. NOAA's notes beside CarbonTracker's own priors, in
 * CT2019/fluxes/priors/README.notes, forbid their use without the consent of those who made them.
 */
export const FLUXES: readonly { kind: string; variable: string }[] = [
  { kind: "fossil", variable: "fossil_flux_imp" },
  { kind: "land", variable: "bio_flux_opt" },
  { kind: "land", variable: "fire_flux_imp" },
  { kind: "ocean", variable: "ocn_flux_opt" },
];
export const fluxName = (yearAndMonth: string): string => `${RELEASE}.flux1x1.${yearAndMonth}.nc`;

export const WINDS: readonly string[] = ["uwnd", "vwnd"];
export const windName = (component: string): string => `${component}.mon.ltm.1991-2020.nc`;

function fluxFile(month: Month): SourceFile {
  return {
    name: fluxName(formatMonth(month).replace("-", "")),
    usualBytes: 2.08e6,
    verify: (file) =>
      withNetcdf(file, async (dataset) => {
        const [first] = FLUXES.map(({ variable }) => dataset.require(variable));
        const { stamps = [], calendar } = await readFileTimes(dataset, first, undefined);
        const other = stamps.map((day) => calendar.monthAt(day)).find((held) => held !== month);
        if (other !== undefined) throw new InputError(`${file.name} holds the fluxes of ${formatMonth(other)}`);
      }),
  };
}

function windFile(component: string): SourceFile {
  return {
    name: windName(component),
    usualBytes: 11.2e6,
    verify: (file) => withNetcdf(file, async (dataset) => dataset.require(component)),
  };
}

export function exampleSources(period: Period): Source[] {
  return [
    {
      title: "NOAA's flasks",
      address: "https://gml.noaa.gov/aftp/data/trace_gases/co2/flask/surface/",
      files: [{ name: FLASK_ARCHIVE, usualBytes: 6.3e6, verify: unpackFlasks }],
    },
    {
      title: "NCEP's winds",
      address: "https://psl.noaa.gov/thredds/fileServer/Datasets/ncep.reanalysis/Monthlies/pressure/",
      files: WINDS.map(windFile),
    },
    {
      title: "CarbonTracker's fluxes",
      address: `https://gml.noaa.gov/aftp/products/carbontracker/co2/${RELEASE}/fluxes/monthly/`,
      files: Array.from({ length: monthCount(period) }, (_, i) => fluxFile(period.start + i)),
    },
  ];
}
