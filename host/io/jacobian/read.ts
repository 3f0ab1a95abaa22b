// A Jacobian file, matched to observations.

import type { RunOptions } from "../../base/progress.ts";
import { sharedRows } from "../../core/shared.ts";
import { whileTouching } from "../../core/touch.ts";
import { gridShape } from "../../geo/grid.ts";
import type { Jacobian, Sampling } from "../../model/problem.ts";
import type { InputFile } from "../../platform/files.ts";
import { withNetcdf } from "../netcdf/open.ts";
import { type JacobianHeader, readJacobianHeader } from "./header.ts";
import { readRows } from "./rows.ts";

type Row = Float32Array | Float64Array;

/** A Jacobian file of which only the header has been read. */
export interface JacobianFile extends JacobianHeader {
  file: InputFile;
}

export async function openJacobian(file: InputFile): Promise<JacobianFile> {
  return { file, ...(await withNetcdf(file, readJacobianHeader)) };
}

/** The file's row number for each observation, or -1 where it has none. */
export function matchRows({ index }: JacobianFile, { sites, site, month }: Sampling): Int32Array {
  return site.map((which, i) => index.find(sites[which].code, month[i]) ?? -1);
}

const rowLength = ({ lags, layout }: JacobianFile) => lags.order.length * gridShape(layout.grid).cells;

function fill(jacobian: JacobianFile, targets: Map<number, Row | null>, options: RunOptions): Promise<void> {
  return withNetcdf(jacobian.file, (dataset) =>
    readRows(dataset.require(jacobian.variable), jacobian, targets, options),
  );
}

function areEqual(a: Row, b: Row): boolean {
  for (let i = 0; a !== b && i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * The rows of observations that all have one. They are f32, unless the file is f64 and `exact` is set. A site's rows
 * that repeat from year to year are one array, in either layout.
 */
export async function readJacobian(
  jacobian: JacobianFile,
  sampling: Sampling,
  options: RunOptions & { exact?: boolean } = {},
): Promise<Jacobian> {
  const numbers = matchRows(jacobian, sampling);
  if (numbers.includes(-1))
    throw new RangeError(`Observation ${numbers.indexOf(-1)} has no row in ${jacobian.file.name}`);
  const distinct = [...new Set(numbers)];
  const arrays = sharedRows<Row>(
    jacobian.double && options.exact ? Float64Array : Float32Array,
    distinct.length,
    rowLength(jacobian),
  );
  const targets = new Map(distinct.map((number, i) => [number, arrays[i]]));
  await whileTouching(arrays, options, () => fill(jacobian, targets, options));

  const firstOfSeason = new Map<number, Row>();
  const rows = Array.from(numbers, (number, i) => {
    const row = targets.get(number) as Row;
    const season = 12 * sampling.site[i] + (sampling.month[i] % 12);
    const first = firstOfSeason.get(season) ?? row;
    firstOfSeason.set(season, first);
    return areEqual(first, row) ? first : row;
  });
  return {
    lags: jacobian.lags.order.length,
    wellMixed: jacobian.wellMixed,
    rows: rows as Jacobian["rows"],
    source: jacobian.source,
  };
}

/** Checks every value that `readJacobian` would read, in the memory of one row, and returns the first observation's row. */
export async function scanJacobian(jacobian: JacobianFile, sampling: Sampling, options: RunOptions = {}): Promise<Row> {
  const numbers = matchRows(jacobian, sampling);
  const first = new Float32Array(rowLength(jacobian));
  await fill(
    jacobian,
    new Map(Array.from(numbers, (number) => [number, number === numbers[0] ? first : null])),
    options,
  );
  return first;
}
