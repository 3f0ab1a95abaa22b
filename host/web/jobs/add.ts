// Countries and periods for a finished run, as `fluxfield regions` totals and writes them.
import { InputError } from "../../base/errors.ts";
import type { Period } from "../../base/month.ts";
import type { RunOptions } from "../../base/progress.ts";
import { quote } from "../../base/words.ts";
import { typedPeriod } from "../../io/config/values.ts";
import { formatSectorTotals, regionalColumns } from "../../io/results/regional-tables.ts";
import { formatCovariances, formatTotals } from "../../io/results/tables.ts";
import { memoryFiles, toBlob } from "../../platform/memory-files.ts";
import { totalRegions } from "../../project/studies/regions.ts";
import type { Added, Addition } from "./protocol.ts";

/** The run's folder. Messages speak of "the run in" it. */
const FOLDER = "this browser";

function periodOf([first, last]: Addition["months"]): Period {
  const { start, end } = typedPeriod(first, last);
  if (start !== undefined && end !== undefined) return { start, end };
  throw new InputError(`${quote(start === undefined ? first : last)} is no month: give one like 1995-01, or a year`);
}

export async function addJob(addition: Addition, options: RunOptions): Promise<Added> {
  const { files, configPath, summary, countries } = addition;
  const period = periodOf(addition.months);
  const periods = [
    period,
    ...addition.periods.filter(({ start, end }) => start !== period.start || end !== period.end),
  ];
  const isAll = (name: string): boolean => name.toLowerCase() === "all";
  const named = countries.filter((name) => !isAll(name));
  const regions = [
    ...(named.length > 0 ? [{ countries: named }] : []),
    ...(countries.some(isAll) ? [{ countries: true as const }] : []),
  ];
  const withRun = memoryFiles({ ...files, [`${FOLDER}/summary.json`]: summary });
  const chosen = await totalRegions(withRun, configPath, FOLDER, { regions, periods }, options);
  const columns = chosen.regional && regionalColumns(chosen.regional.regions);
  const tables = {
    "chosen-totals.csv": formatTotals(chosen.totals, columns),
    "chosen-covariance.csv": formatCovariances(chosen.covariances),
    ...(columns && { "chosen-sector-totals.csv": formatSectorTotals(chosen.sectorTotals ?? [], columns) }),
  };
  const downloads = Object.entries(tables).map(([name, text]) => ({ name, blob: toBlob(text) }));
  return { countries, chosen: { ...chosen, covariances: [], sectorTotals: undefined }, downloads };
}
