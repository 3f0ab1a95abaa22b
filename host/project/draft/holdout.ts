// The sites that a draft keeps out of the fit.
import { least, median, min, range } from "d3-array";
import { angle, unitVector } from "../../geo/sphere.ts";
import { isShipBand, PAPER_HOLDOUT } from "../../io/observations/sites.ts";
import type { SiteRecord } from "./period.ts";
import type { Entry } from "./types.ts";

/** A smaller network cannot spare a site. */
const FEWEST_SITES = 5;
/** The built-in transport was not tuned to the paper's hold-out sites, so a network this large takes those. */
const PAPER_SIZE = 30;

/** A site in ten, from north to south: in each band, the long record that is nearest to another which stays in the fit. */
export function chooseHoldout(records: SiteRecord[]): string[] {
  if (records.length < FEWEST_SITES) return [];
  const usual = median(records, ({ months }) => months.length) as number;
  const long = records.filter(({ months, isUnnamed }) => !isUnnamed && months.length >= usual / 2);
  if (records.length >= PAPER_SIZE && PAPER_HOLDOUT.every((code) => long.some((site) => site.code === code)))
    return [...PAPER_HOLDOUT];
  const stations = long.filter(({ code }) => !isShipBand(code)).sort((a, b) => b.lat - a.lat || 0);
  const bands = Math.min(PAPER_HOLDOUT.length, Math.round(records.length / 10));
  const chosen: SiteRecord[] = [];
  const apart = (site: SiteRecord): number =>
    min(
      long.filter((other) => other !== site && !chosen.includes(other)),
      ({ lat, lon }) => angle(unitVector(site.lat, site.lon), unitVector(lat, lon)),
    ) ?? Infinity;
  for (const band of range(bands)) {
    const [from, to] = [band, band + 1].map((edge) => Math.round((edge * stations.length) / bands));
    const site = least(stations.slice(from, to), apart);
    if (site) chosen.push(site);
  }
  return chosen.map(({ code }) => code).sort();
}

export function holdoutEntry(records: SiteRecord[]): Entry {
  const value = chooseHoldout(records);
  const comment = `Sites kept out of the fit, to test it${value.length > 0 ? "" : ". This network is too small to spare one"}`;
  return { key: "holdout", value, comment };
}
