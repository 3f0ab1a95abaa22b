// What a file says that it is for, against what it is used for.
import { InputError } from "../../base/errors.ts";
import { SPECIES_NAMES, type Species } from "../../base/species.ts";
import { quote } from "../../base/words.ts";
import { baseName } from "../../platform/paths.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { siteKey } from "../observations/sites.ts";

/** A gas that lasts this many hours loses under 2% in the month that a footprint looks back. */
const LONG_LIFE = 40_000;

/** The footprints of one long-lived gas are those of any other. */
export function gasWarnings(dataset: Dataset, variable: Variable, { formula }: Species): string[] {
  const lifetime = variable.number("loss_lifetime_hrs") ?? dataset.number("loss_lifetime_hrs");
  const gas = dataset.text("species") ?? "inert";
  const mend = `give footprints of an inert gas for ${formula}`;
  if (lifetime !== undefined && lifetime > 0 && lifetime < LONG_LIFE) {
    throw new InputError(`${variable.label} is for a gas with a lifetime of ${lifetime} hours: ${mend}`);
  }
  if (/^true$/i.test(dataset.text("short_lifetime") ?? "")) {
    throw new InputError(`${variable.label} is for a short-lived gas, by its attribute short_lifetime: ${mend}`);
  }
  const isInert = ["inert", "methane", "none", ...SPECIES_NAMES].includes(gas.toLowerCase());
  if (isInert || variable.attributes.has("loss_lifetime_hrs")) return [];
  return [`${dataset.file} says that it is for ${quote(gas)}. If that gas decays in its footprints, ${mend}`];
}

/** The site that a file's attribute names, or its name does in ACRG's way. */
export function statedSite(dataset: Dataset): string | undefined {
  return dataset.text("site") ?? /^([a-z]{3})-\d+ma[gs]l_/i.exec(baseName(dataset.file))?.[1];
}

/** A code such as "tac-100" is of the site "TAC". */
export function isOfSite(said: string, code: string): boolean {
  return siteKey(code) === siteKey(said) || code.includes(said.toLowerCase()) || said.toLowerCase().startsWith(code);
}

/** A file that names another of the project's `sites` is refused. */
export function siteWarnings(dataset: Dataset, code: string, sites: string[]): string[] {
  const said = statedSite(dataset);
  if (!said) return [];
  const isOf = (own: string) => isOfSite(said, own);
  if (isOf(code)) return [];
  const fault = `${dataset.file} is for the site ${quote(said)}, and is listed under ${quote(code)}`;
  if (sites.some(isOf)) throw new InputError(`${fault}: mend site or files in that [[footprints]]`);
  return [`${fault}. Check that they are one site`];
}

/** Refuses concentrations of another gas. */
export function requireGas(dataset: Dataset, variable: Variable, { name, formula }: Species): void {
  const titled: string[] = dataset.text("title")?.match(/\b(co2|ch4|n2o|sf6|co)\b/gi) ?? [];
  const said = variable.text("species") ?? dataset.text("species");
  const gases = (said ? [said] : titled).map((gas) => gas.toLowerCase().replace("methane", "ch4"));
  if (gases.length === 0 || gases.includes(name)) return;
  throw new InputError(
    `${dataset.file} holds ${quote(gases[0])}, and the project is of ${formula}: give edges of ${formula}, or change species`,
  );
}
