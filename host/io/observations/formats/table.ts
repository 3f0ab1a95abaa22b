// Plain CSV and TSV, from their columns to samples.
import { InputError } from "../../../base/errors.ts";
import { quote } from "../../../base/words.ts";
import type { DecodedText } from "../../text/decode.ts";
import { decimalMarkOf, isBlank, looksGrouped, parseNumber } from "../../text/numbers.ts";
import { type Column, cellError, type Table } from "../../text/table.ts";
import { backgroundFault, icosFault, isIcosFlag, isNoaaFlag, noaaFault } from "../flags.ts";
import { concentrationFactor, formulaOf, isImplausible, requireGas } from "../gas.ts";
import { largeCell, markOf, numberCell } from "../number-cells.ts";
import { encodingWarnings, placeReader } from "../place-columns.ts";
import type { DropReason, Sample, SampleFile } from "../types.ts";
import type { Reading } from "./reading.ts";
import { type Key, layOut, type Series } from "./table-layout.ts";
import { readRowTimes } from "./table-times.ts";

const SET_UNITS = "Set observations.units (or --units)";

/** Flags are honoured where they are all NOAA's or all ICOS's. What others mean cannot be known. */
function flagReader(table: Table<Key>, warnings: string[]): (row: number) => DropReason | undefined {
  const { flag } = table.columns;
  const given = flag?.cells.filter(Boolean) ?? [];
  if (!flag || given.length === 0) return () => undefined;
  const fault = (given.every(isNoaaFlag) && noaaFault) || (given.every(isIcosFlag) && icosFault);
  if (fault) return (row) => (flag.cells[row] ? fault(flag.cells[row]) : undefined);
  warnings.push(
    `${table.name}: the flags in ${quote(flag.heading)} are neither NOAA's nor ICOS's, and are ignored. Remove any rows that they reject`,
  );
  return () => undefined;
}

export function readObservationTable(decoded: DecodedText, name: string, options: Reading): SampleFile {
  const warnings: string[] = [];
  const { table, series, siteless } = layOut(decoded.text, name, options, warnings);
  const { named, sigma, gas, units, background } = table.columns;
  const { species, timed } = options;
  const further = timed?.further.map((_, i) => table.columns[`further ${i}`]);
  const isOurs = (row: number) => named || !gas || formulaOf(gas.cells[row]) === species.name;
  if (!table.lines.some((_, row) => isOurs(row))) requireGas(gas?.cells[0] ?? "", name, species);

  warnings.push(...encodingWarnings(table, decoded));
  const { moments, zoneAt, untimed, isLocal } = readRowTimes(table, options, warnings);
  if (timed && isLocal) {
    throw new InputError(
      `${name} gives local times, and footprints are in UTC. Put the offset in the heading, as in "time (UTC+1)"`,
    );
  }
  const faultOf = flagReader(table, warnings);
  const mark = markOf(options, [table.columns.lat, table.columns.lon]);
  const factors = new Map<string, number>();

  // 1955.5 shows how to read 1.109 in the next column.
  const telling = [...series.map(({ values }) => values), sigma, ...(further ?? [])].flatMap(
    (column) => column?.cells.filter((cell) => !looksGrouped(cell)) ?? [],
  );
  const amountMark = mark ?? decimalMarkOf(telling);

  /** A cell in the gas's unit. Where its `usual` size is below a thousand in the cell's units, no mark groups digits. */
  function amount(column: Column | undefined, values: Column, row: number, usual: number): number {
    const written =
      [options.units, column?.unit, values.unit, units?.cells[row]].find((unit) => unit && !isBlank(unit)) ??
      species.unit;
    const factor =
      factors.get(written) ??
      concentrationFactor(
        written,
        species,
        `${name}, column ${quote(values.heading)}`,
        `${SET_UNITS} if they are one of these`,
      );
    factors.set(written, factor);
    const isLarge = usual / factor >= 1000;
    return factor * (isLarge ? largeCell(table, column, row, amountMark) : numberCell(table, column, row, parseNumber));
  }

  function* samplesOf({ values, site: code }: Series): Generator<Sample> {
    const sites = code === undefined ? table.columns.site : { heading: "site", cells: table.lines.map(() => code) };
    const placeAt = placeReader({ ...table, columns: { ...table.columns, site: sites } }, mark);
    for (const [row, line] of table.lines.entries()) {
      const fault = isOurs(row) ? (faultOf(row) ?? backgroundFault(background?.cells[row])) : "another gas";
      const read = (column: Column | undefined, usual = species.usual) =>
        fault === "another gas" ? Number.NaN : amount(column, values, row, usual);
      const [value, error] = [read(values), read(sigma, species.usualError)];
      if (!fault && isImplausible(value, species)) {
        throw cellError(
          table,
          values,
          row,
          `gives ${value} ${species.unit}, which is not ${species.formula} in air. Correct or empty the cell. ${SET_UNITS} if the column is in other units`,
        );
      }
      // NOAA and ICOS write -0.99 and -9.99 for an error that is not known.
      const isUnknown = sigma && /^-[09][.,]9+0*$/.test(sigma.cells[row]);
      // The fit adds its own error to that of an instrument, which may thus be 0.
      if (sigma && !fault && value > 0 && (timed ? error < 0 : error <= 0) && !isUnknown)
        throw cellError(table, sigma, row, "must be greater than 0. Correct it, or leave the cell empty");
      const { site, lat, lon, altitude, inlet, class: siteClass } = placeAt(row);
      yield {
        site,
        lat,
        lon,
        altitude,
        class: siteClass,
        inlet,
        moment: moments[row],
        zone: zoneAt(row),
        value,
        line,
        fault,
        sigma: error > 0 ? error : undefined,
        further: further?.map((column) => read(column)),
      };
    }
  }
  function* samples(): Generator<Sample> {
    for (const each of series) yield* samplesOf(each);
  }
  return {
    name,
    format: "table",
    scales: [],
    replicates: false,
    moving: false,
    untimed,
    siteless,
    headings: table.headings,
    samples: samples(),
    warnings,
  };
}
