// What the networks' own formats share: facts from a header, then rows under known column names.
import { GAS } from "../../../constants.ts";
import { InputError } from "../../../errors.ts";
import type { Row } from "../../text/cells.ts";
import { type Moment, momentOf, momentOfEpoch, parseDate, toUtc } from "../../text/dates.ts";
import { quote } from "../../text/nearest.ts";
import { isBlank, isFill, plainNumber } from "../../text/numbers.ts";
import { GAS_LABEL, gasInName, ppmIn, requireGas } from "../gas.ts";
import { wrapLongitude } from "../position.ts";
import { siteCode } from "../sites.ts";
import type { DropReason, Position, Sample, SampleFile } from "../types.ts";

/** A row's cell under a column name, or undefined where the file has no such column. */
export type Cell = (column: string) => string | undefined;

/** A file in a network's format, as its own reader describes it. */
export interface NativeFile extends Pick<SampleFile, "name" | "format" | "scales" | "replicates" | "moving"> {
  gas?: string;
  /** The default is ppm, for the formats that state none. */
  units?: string;
  /**
   * The first of a repeated name counts. Those read are site, gas, value; year, month, day, hour, minute, second, or
   * start_time (seconds since 1970), or date and clock; latitude, longitude, altitude, elevation, intake_height.
   */
  columns: string[];
  rows: Iterable<Row>;
  /** What messages call a row. The default is "line". */
  rowName?: string;
  /** The header's site, for rows that name none. */
  site?: string;
  /** The header's position of a site, for rows that give none. Its altitude is the ground's. */
  nominal(site: string): Position;
  /** The seconds by which the file's clock runs ahead of UTC. */
  zone?: number;
  fault(cell: Cell): DropReason | undefined;
  warnings?: string[];
}

/** A header's number, or NaN where it is absent or a fill. */
export function headerNumber(text: string | undefined): number {
  const value = Number.parseFloat(text ?? "");
  return isFill(value) ? Number.NaN : value;
}

/** The first of these that is a number. */
function known(...values: number[]): number {
  return values.find((value) => !Number.isNaN(value)) ?? Number.NaN;
}

/** A file has a row for each sample, so this runs often. */
function sampleOf(file: NativeFile, cell: Cell, line: number, factor: number): Sample {
  const refuse = (fault: string) =>
    new InputError(`${file.name}, ${file.rowName ?? "line"} ${line}: ${fault}. Download the file again`);
  const number = (column: string) => {
    const text = cell(column);
    if (text === undefined) return Number.NaN;
    const value = plainNumber(text);
    if (Number.isNaN(value) && !isBlank(text)) throw refuse(`${column} is ${quote(text)}, which is not a number`);
    return isFill(value) ? Number.NaN : value;
  };
  // A part of the time that does not apply is -9.
  const part = (column: string, least: number) => Math.max(known(number(column), least), least);
  const start = number("start_time");
  let moment: Moment | undefined;
  if (!Number.isNaN(start)) moment = momentOfEpoch(start);
  else if (cell("date")) moment = parseDate(`${cell("date")} ${cell("clock") ?? ""}`);
  else
    moment = momentOf(
      number("year"),
      number("month"),
      part("day", 1),
      3600 * part("hour", 0) + 60 * part("minute", 0) + part("second", 0),
    );
  if (moment && file.zone) moment = toUtc(moment, file.zone);
  if (!moment) throw refuse("the date is not valid");

  const site = (cell("site") || file.site)?.toLowerCase();
  if (!site) throw refuse("neither the row nor the header names the site");
  const nominal = file.nominal(site);
  const lat = known(number("latitude"), nominal.lat);
  const lon = known(number("longitude"), nominal.lon);
  if (Math.abs(lat) > 90 || Math.abs(lon) > 360) throw refuse(`the position ${lat}, ${lon} is not on the globe`);
  const altitude = known(
    number("altitude"),
    known(number("elevation"), nominal.altitude) + known(number("intake_height"), 0),
  );
  return {
    site,
    moment,
    value: factor * number("value"),
    lat,
    lon: wrapLongitude(lon),
    altitude,
    line,
    fault: file.fault(cell),
  };
}

export function readNative(file: NativeFile): SampleFile {
  const { name, format, scales, replicates, moving, columns, warnings = [] } = file;
  const positions = new Map(columns.map((column) => [column, columns.indexOf(column)]));
  const gas = file.gas ?? (positions.has("gas") ? GAS.name : gasInName(name));
  if (gas) requireGas(gas, name);
  else warnings.push(`${name} does not name its gas, and is read as ${GAS_LABEL}`);
  if (!positions.has("value")) throw new InputError(`${name} has no column of ${GAS_LABEL} values. Leave the file out`);
  const factor = ppmIn(file.units ?? "ppm", name, "Check that it is the right file");

  function* samples(): Generator<Sample> {
    let count = 0;
    const codes = new Map<string, string>();
    for (const { line, cells } of file.rows) {
      if (cells.length !== columns.length) {
        const counts = `the row has ${cells.length} fields and the header names ${columns.length}`;
        throw new InputError(`${name}, line ${line}: ${counts}. The file is cut short or damaged: download it again`);
      }
      const cell: Cell = (column) => cells[positions.get(column) ?? columns.length];
      if (positions.has("gas")) requireGas(cell("gas") ?? "", name);
      const sample = sampleOf(file, cell, line, factor);
      // Each code is tidied once. The copy also frees the file's text, which a slice of it would keep alive.
      if (!codes.has(sample.site)) codes.set(sample.site, [...siteCode(sample.site)].join(""));
      sample.site = codes.get(sample.site) as string;
      count++;
      yield sample;
    }
    if (count === 0) throw new InputError(`${name} has a header and no data. It may be cut short: download it again`);
  }
  return { name, format, scales, replicates, moving, samples: samples(), warnings };
}
