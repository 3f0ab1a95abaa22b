// What a NetCDF file of maps is, from its header.
import { InputError } from "../../base/errors.ts";
import { SPECIES, SPECIES_NAMES, type Species, type SpeciesName } from "../../base/species.ts";
import { requireGas, statedSite } from "../../io/footprints/claims.ts";
import { findFootprints } from "../../io/footprints/layouts.ts";
import { findAxis } from "../../io/grids/axes.ts";
import { unitsOf } from "../../io/grids/flux.ts";
import { readCodeMask } from "../../io/grids/masks.ts";
import { checkGas } from "../../io/grids/meaning/gas.ts";
import { asFluxUnits } from "../../io/grids/units.ts";
import type { Dataset, Variable } from "../../io/netcdf/dataset.ts";
import { findComponent } from "../../io/winds/components.ts";
import type { Files } from "../../platform/files.ts";
import { baseName } from "../../platform/paths.ts";
import { wordsOf } from "./prior-kind.ts";
import { isRefusal, tried } from "./questions.ts";
import type { Content, FoundFlux } from "./types.ts";

const FLUX = /flux|emis|\b(nee|nbe|nbp|nep|fgco2|fossil)\b/;
const SPREAD = /uncertaint|\b(sd|std|stdev|sigma|unc|err|error|variance|deviation|percentile|lower|upper)\b/;
const MASK = /mask|region|countr|transcom|basin|biome|\bcodes?\b/;
const LAND_MASK = /\b(land ?(sea|mask|frac\w*)|sea ?land|lsm(ask)?|sftlf)\b/;

const namesOf = (variable: Variable): string =>
  wordsOf(variable.name, variable.text("long_name"), variable.text("standard_name"));
const sourceOf = ({ file, name }: Variable) => ({ files: [file], variable: name });

/** The gases that `check` does not refuse. */
async function gasesOf(check: (species: Species) => unknown): Promise<SpeciesName[]> {
  const outcomes = await Promise.all(SPECIES_NAMES.map((gas) => tried(() => check(SPECIES[gas]))));
  return SPECIES_NAMES.filter((_, i) => !isRefusal(outcomes[i]));
}

/** By its units, even those that are ambiguous or another gas's, or else by its names. */
async function isFlux(variable: Variable): Promise<boolean> {
  const units = unitsOf(variable, sourceOf(variable));
  const read = (gas: SpeciesName) => tried(() => units && asFluxUnits(units, variable.label, undefined, SPECIES[gas]));
  return (await Promise.all(SPECIES_NAMES.map(read))).some(Boolean) || FLUX.test(namesOf(variable));
}

/** A file's name and title speak for a flux that `isAlone` in it. */
async function fluxOf(dataset: Dataset, variable: Variable, isAlone: boolean): Promise<FoundFlux> {
  const source = sourceOf(variable);
  const gases = await gasesOf((species) => {
    checkGas(dataset, variable, source, species, true);
    asFluxUnits(unitsOf(variable, source) ?? "", variable.label, "molecule", species);
  });
  const general = isAlone ? wordsOf(baseName(dataset.file), dataset.text("title")) : "";
  return { variable: variable.name, names: [namesOf(variable), general], gases };
}

async function asFluxes(dataset: Dataset, maps: Variable[]): Promise<Content> {
  return { role: "fluxes", fluxes: await Promise.all(maps.map((map) => fluxOf(dataset, map, maps.length === 1))) };
}

async function isMask(files: Files, variable: Variable): Promise<boolean> {
  const isNamed = MASK.test(`${namesOf(variable)} ${wordsOf(baseName(variable.file))}`);
  if (!isNamed && !variable.text("flag_values")) return false;
  return !isRefusal(await tried(() => readCodeMask(files, { file: variable.file, variable: variable.name })));
}

/** Nothing for a file that has no map. Throws where its maps are of no use. */
export async function recogniseGrids(files: Files, dataset: Dataset): Promise<Content | undefined> {
  const { file } = dataset;
  if (dataset.find("sensitivity")) return { role: "Jacobian" };
  if (findFootprints(dataset))
    return { role: "footprints", site: statedSite(dataset), hasExits: Boolean(dataset.find("particle_locations_n")) };
  const edge = dataset.find("vmr_n");
  if (edge) return { role: "edges", gases: await gasesOf((species) => requireGas(dataset, edge, species)) };
  const maps = [...dataset.variables.values()].filter((variable) => {
    const [north, east] = [findAxis(dataset, variable, "latitude"), findAxis(dataset, variable, "longitude")];
    return !variable.isText && north && east && north.index !== east.index;
  });
  if (maps.length === 0) return undefined;
  if (findComponent(dataset, "u") ?? findComponent(dataset, "v")) return { role: "winds" };

  const fluxes: Variable[] = [];
  for (const map of maps) if (!SPREAD.test(namesOf(map)) && (await isFlux(map))) fluxes.push(map);
  if (fluxes.length > 0) return asFluxes(dataset, fluxes);
  const others = maps.filter((map) => !LAND_MASK.test(namesOf(map)));
  for (const map of others) if (await isMask(files, map)) return { role: "regions", variable: map.name };
  if (others.length < maps.length)
    throw new InputError(
      `${file} seems to be a land mask. To use it in place of the built-in one, set model.land_mask`,
    );
  const bare = maps.filter((map) => !unitsOf(map, sourceOf(map)));
  if (bare.length > 0) return asFluxes(dataset, bare);
  const held = maps.slice(0, 10).map(({ name }) => name);
  throw new InputError(`${file} has no flux, wind, footprint or region mask among its maps: ${held.join(", ")}`);
}
