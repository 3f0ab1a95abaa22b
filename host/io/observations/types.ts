import type { Month } from "../../base/month.ts";
import type { SpeciesName } from "../../base/species.ts";
import type { Site } from "../../model/problem.ts";
import type { Moment } from "../text/dates.ts";

/** Why a row was left out. A row counts once, under the first reason that applies. */
export type DropReason =
  | "another gas"
  | "outside the period"
  | "no value"
  | "flagged as invalid"
  | "flagged as not background air"
  | "below the ground"
  | "another inlet"
  | "implausible value"
  | "outside the ship's latitude bands"
  | "outside the hours"
  | "on a moving platform"
  | "without a footprint";

/** How many rows were left out, by reason. */
export type Dropped = Partial<Record<DropReason, number>>;

/** Degrees, and metres above sea level. NaN where unknown. */
export interface Position {
  lat: number;
  lon: number;
  altitude: number;
}

/** One row of a file. */
export interface Sample extends Position {
  /** In lower case. */
  site: string;
  /** In UTC. */
  moment: Moment;
  /** The seconds by which local time runs ahead of `moment`, where the file says. */
  zone?: number;
  /** Metres above the ground. NaN where unknown. */
  inlet: number;
  /** In the gas's unit. NaN where there is none. */
  value: number;
  /** The line, or a NetCDF file's record from 1. */
  line: number;
  /** What the row's flags or gas say against it. */
  fault?: DropReason;
  /** A table's error. Samples that keep their own times also have that of a network's instrument. */
  sigma?: number;
  /** Of samples that keep their own times: the seconds from `moment` to their middle, and the further columns. */
  toMiddle?: number;
  further?: number[];
  class?: Site["class"];
}

/** One file, in any format, on its way to monthly means. */
export interface SampleFile {
  name: string;
  /** For example "NOAA GML" or "table". */
  format: string;
  /** The calibration scales that it names. */
  scales: string[];
  /** Several samples may share a time stamp, as a pair of flasks does. */
  replicates: boolean;
  /** It says that it comes from an aircraft or a ship. */
  moving: boolean;
  /** Its samples are flasks, which a station fills wherever the wind allows, so that their heights are not inlets. */
  flasks?: boolean;
  /** Its stamps name days or months, whatever time of day they show. */
  untimed?: boolean;
  /** Its content names no site, so that the user or its name did. */
  siteless?: boolean;
  /** A table's, read or not. */
  headings?: string[];
  /** May be read only once. */
  samples: Iterable<Sample>;
  /** Whole only once `samples` has been read. */
  warnings: string[];
}

/** One site's mean in one month. */
export interface MonthlyMean extends Position {
  /** The site's code. */
  site: string;
  month: Month;
  /** In the gas's unit. */
  value: number;
  /** How many rows went into it. */
  samples: number;
  sigma?: number;
  class?: Site["class"];
}

/** What one file gave. */
export interface FileSummary {
  path: string;
  format: string;
  scales: string[];
  /** Rows that went into a mean. */
  used: number;
  dropped: Dropped;
}

export type ClassSource = "site table" | "observation file" | "built-in table";

/** All that a set of observation files holds. */
export interface MonthlyMeans {
  /** The default is "co2". */
  species?: SpeciesName;
  /** The sites that have a mean, by code. One that only `site` or a file's name gives may have NaN for a position. */
  sites: Site[];
  /** Where each site that has a class has it from, by code. */
  classSources: Record<string, ClassSource>;
  /** By site, then month. Each stands where its samples were taken, or else at its site. */
  means: MonthlyMean[];
  /** Sites that the files name, but that have no mean. */
  emptySites: string[];
  /** Aircraft and ships that no site table fixes. An inversion leaves them out. */
  movingSites: string[];
  files: FileSummary[];
  dropped: Dropped;
  warnings: string[];
  /** Every file read, the site table too. */
  paths: string[];
}
