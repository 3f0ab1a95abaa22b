// Which variables of a file are its footprints, in the layouts of ACRG, OpenGHG, PARIS and STILT.

import { min, pairs } from "d3-array";
import { InputError } from "../../base/errors.ts";
import type { Grid } from "../../geo/grid.ts";
import type { FootprintSource } from "../config/footprints.ts";
import { findAxis } from "../grids/axes.ts";
import { layoutWarnings, readLayout } from "../grids/layout.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { agesOf } from "./ages.ts";
import { HOUR } from "./clock.ts";
import { type Receptor, receptorOf } from "./receptor.ts";
import { requireNoMore, type Sheet } from "./sheet.ts";
import { footprintFactor } from "./units.ts";

/** One variable of those whose sum is a file's footprints. */
export interface Part extends Sheet {
  /** To (mol/mol)/(mol/m2/s). */
  factor: number;
  /** For each age, the seconds by which its flux begins before the footprint's stamp; NaN where it has no one time. */
  ages: number[];
  /** The seconds from one age to the next. */
  spacing: number;
}

export interface Contents {
  format: "ACRG" | "PARIS" | "STILT";
  grid: Grid;
  parts: Part[];
  /** A STILT file's one receptor. Any other file has a `clock`, the times of its footprints. */
  receptor?: Receptor;
  clock?: Variable;
  warnings: string[];
}

const WHOLE = ["fp", "srr", "foot"];
/** The first has the remainder as its last age. The others have it in a variable of its own. */
const RESOLVED = ["fp_HiTRes", "fp_time_resolved", "srr_time_resolved"];
const AGE = /^(h_back|resolution)$/i;

/** The variable that has one of the usual names. */
export function findFootprints(dataset: Dataset, byHour = false): Variable | undefined {
  return dataset.find(...(byHour ? [...RESOLVED, ...WHOLE] : [...WHOLE, ...RESOLVED]));
}

function variablesOf(dataset: Dataset, named: string | undefined, byHour: boolean): Variable[] {
  const variable = named ? dataset.require(named) : findFootprints(dataset, byHour);
  if (!variable) {
    const has = [...dataset.variables.keys()].slice(0, 30).join(", ") || "no variables";
    throw new InputError(
      `${dataset.file} has no footprints called fp, srr or foot: set variable in its [[footprints]]. It has ${has}`,
    );
  }
  const stem = /^(.*)_time_resolved$/i.exec(variable.name)?.[1];
  return stem ? [variable, dataset.require(`${stem}_residual`)] : [variable];
}

/** With `byHour`, footprints that are resolved by the age of the air go before their sum. */
export async function readContents(dataset: Dataset, source: FootprintSource, byHour: boolean): Promise<Contents> {
  const variables = variablesOf(dataset, source.variable, byHour);
  const [first] = variables;
  const layout = await readLayout(dataset, first);
  const receptor = receptorOf(first, source);
  const parts: Part[] = [];
  let clock: Variable | undefined;
  for (const variable of variables) {
    const { rows, columns } = variable === first ? layout : await readLayout(dataset, variable);
    const aged = variable.dimensions.findIndex((name, axis) => AGE.test(name) && variable.shape[axis] > 1);
    const axis = findAxis(dataset, variable, "time", [rows.index, columns.index, aged]);
    clock ??= axis ? axis.coordinate : [dataset.find("time")].find((one) => one?.shape.every((length) => length === 1));
    const [time, age] = receptor ? [undefined, axis?.index] : [axis?.index, aged < 0 ? undefined : aged];
    const sheet = requireNoMore({ variable, rows, columns, time, age });
    const ages = await agesOf(dataset, sheet, clock, receptor);
    const sorted = ages.toSorted((a, b) => a - b);
    if (!receptor && variables.length === 1 && age !== undefined)
      ages[ages.indexOf(sorted[ages.length - 1])] = Number.NaN;
    // ACRG's older files give units only to the sum.
    const whole = RESOLVED.includes(variable.name) ? dataset.find(...WHOLE) : undefined;
    const factor = footprintFactor(variable, source.units ?? variable.text("units") ?? whole?.text("units"));
    parts.push({ ...sheet, factor, ages, spacing: min(pairs(sorted, (a, b) => b - a)) || HOUR });
  }
  if (!receptor && !clock) {
    throw new InputError(
      `${first.label} has no times: give it a time coordinate, or set time in its [[footprints]] if it is one receptor's`,
    );
  }
  const format = /^foot/i.test(first.name) ? "STILT" : /^srr/i.test(first.name) ? "PARIS" : "ACRG";
  const warnings = layoutWarnings(layout, first, "Give the coordinates bounds to settle it");
  return { format, grid: layout.grid, parts, receptor, clock: receptor ? undefined : clock, warnings };
}
