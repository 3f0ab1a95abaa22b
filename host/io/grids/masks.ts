// Land masks and region masks, which stay on their own grids.
import { ready } from "../../core/load.ts";
import { InputError } from "../../errors.ts";
import type { Grid } from "../../geo/grid.ts";
import { naturalEarth } from "../../geo/natural-earth.ts";
import { coverage } from "../../geo/surface.ts";
import type { Surface } from "../../geo/types.ts";
import type { Files } from "../../platform/files.ts";
import type { VariableSource } from "../config/types.ts";
import type { Variable } from "../netcdf/dataset.ts";
import { withNetcdf } from "../netcdf/open.ts";
import { layoutWarnings, readLayout } from "./layout.ts";
import { describeCell, readMaps } from "./maps.ts";

/** How much better one reading of a mask's longitudes must fit the coasts than the other to be chosen by that. */
const CLEARLY_BETTER = 0.9;

interface Mask {
  grid: Grid;
  values: Float64Array;
  variable: Variable;
  warnings: string[];
}

/** How far cells of one value differ in their share of land: least where the mask lies right on the coasts. */
async function coastMisfit(grid: Grid, values: Float64Array): Promise<number> {
  const { ocean } = coverage(grid, await naturalEarth());
  const groups = new Map<number, { count: number; sum: number }>();
  let squares = 0;
  for (const [cell, share] of ocean.entries()) {
    const key = Math.round(10 * values[cell]);
    const { count, sum } = groups.get(key) ?? { count: 0, sum: 0 };
    groups.set(key, { count: count + 1, sum: sum + share });
    squares += share * share;
  }
  return [...groups.values()].reduce((left, { count, sum }) => left - (sum * sum) / count, squares);
}

async function readMask(files: Files, source: VariableSource): Promise<Mask> {
  await ready();
  return withNetcdf(await files.open(source.file), async (dataset) => {
    const variable = dataset.require(source.variable);
    const layout = await readLayout(dataset, variable, source);
    const values = await readMaps(variable, layout);
    if (layout.doubtful) {
      const { grid } = await readLayout(dataset, variable, { ...source, longitudes: "west-edges" });
      if ((await coastMisfit(grid, values)) < CLEARLY_BETTER * (await coastMisfit(layout.grid, values))) {
        const warning = `The longitudes of ${variable.label} were taken as west edges, as it then fits the coasts better. Set longitudes = "west-edges" or "centres" to settle it`;
        return { grid, values, variable, warnings: [warning] };
      }
    }
    return { grid: layout.grid, values, variable, warnings: layoutWarnings(layout, variable) };
  });
}

/** The names that CF's `flag_values` and `flag_meanings` give to codes. */
function flagNames(variable: Variable): Record<number, string> {
  const codes = variable.text("flag_values")?.split(/[\s,]+/) ?? [];
  const meanings = variable.text("flag_meanings")?.split(/\s+/) ?? [];
  return codes.length === meanings.length
    ? Object.fromEntries(codes.map((code, i) => [Number(code), meanings[i]]))
    : {};
}

/** A mask of whole numbers, with NaN where a cell has none, and any names that the file gives them. */
export async function readCodeMask(
  files: Files,
  source: VariableSource,
): Promise<{ grid: Grid; codes: Float64Array; names: Record<number, string>; warnings: string[] }> {
  const { grid, values, variable, warnings } = await readMask(files, source);
  const bad = values.findIndex(
    (code) => !Number.isNaN(code) && !(Math.abs(code - Math.round(code)) < 1e-3 && Math.abs(code) < 2 ** 31),
  );
  if (bad >= 0) {
    throw new InputError(
      `${variable.label} holds ${values[bad]} at ${describeCell(grid, bad)}: give each region a whole number, and name any fill in _FillValue`,
    );
  }
  if (values.every(Number.isNaN)) throw new InputError(`${variable.label} holds no codes at all: check the variable`);
  return { grid, codes: values.map((code) => Math.round(code) + 0), names: flagNames(variable), warnings };
}

/** A land fraction, a percentage, or codes of which `landCodes` are land. A missing value is sea. */
export async function readLandMask(
  files: Files,
  source: VariableSource & { landCodes?: number[] },
): Promise<{ surface: Surface; warnings: string[] }> {
  const { grid, values, variable, warnings } = await readMask(files, source);
  const whole = /^(%|percent)/i.test(variable.text("units") ?? "") ? 100 : 1;
  const land = values.map((value, cell) => {
    if (source.landCodes) return Number(source.landCodes.includes(Math.round(value)));
    const share = Number.isNaN(value) ? 0 : value / whole;
    // Packing leaves fractions a little outside their range.
    if (share > -1e-3 && share < 1.001) return Math.min(1, Math.max(0, share));
    throw new InputError(
      `${variable.label} holds ${value} at ${describeCell(grid, cell)}, so it is no land fraction. If it holds codes, add those of land to land_mask, as in land_codes = [1, 3]; if percentages, give it the units "%"`,
    );
  });
  if (land.every((share) => share === 0))
    warnings.push(`${variable.label} marks no land at all: check the variable and land_codes`);
  return { surface: { grid, land }, warnings };
}
