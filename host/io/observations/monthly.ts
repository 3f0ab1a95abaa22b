// Samples to monthly means. Sums run in an order of their own, so the order of rows and files changes no bit.
import { groups } from "d3-array";
import { InputError } from "../../errors.ts";
import { formatMonth, type Month, type Period } from "../../month.ts";
import { GAS_LABEL, PLAUSIBLE } from "./gas.ts";
import { meanOf, meanPosition } from "./position.ts";
import { binnedSite } from "./sites.ts";
import type { Dropped, DropReason, MonthlyMean, Sample, SampleFile } from "./types.ts";

/** One file's means, and what did not go into them. */
export interface FileMeans {
  means: MonthlyMean[];
  dropped: Dropped;
  /** Every site that the file names. */
  sites: Set<string>;
  /** The months of its first and last rows, in or out of the period. */
  span: Period;
}

type Part = Omit<MonthlyMean, "month" | "samples">;

/** One mean from parts of equal weight. A given error is mostly the model's, which averaging does not reduce. */
export function combine(parts: Part[], month: Month, values: number[], samples: number): MonthlyMean {
  const sigmas = parts.flatMap(({ sigma }) => sigma ?? []);
  return {
    site: parts[0].site,
    month,
    value: meanOf(values),
    samples,
    ...meanPosition(parts),
    sigma: sigmas.length > 1 ? Math.sqrt(meanOf(sigmas.map((sigma) => sigma * sigma))) : sigmas[0],
    class: parts.flatMap((part) => part.class ?? []).sort()[0],
  };
}

function faultOf(sample: Sample, period: Period | undefined): DropReason | undefined {
  const { fault, value, moment } = sample;
  if (fault === "another gas") return fault;
  if (period && (moment.month < period.start || moment.month > period.end)) return "outside the period";
  if (Number.isNaN(value)) return "no value";
  if (fault) return fault;
  return value < PLAUSIBLE.least || value > PLAUSIBLE.most ? "implausible value" : undefined;
}

export function addDropped(total: Dropped, reason: DropReason, count: number): void {
  if (count > 0) total[reason] = (total[reason] ?? 0) + count;
}

/** The rest of a warning that names the first of `count` cases. */
export function andMore(count: number): string {
  return count > 1 ? ` (and ${count - 1} more like it)` : "";
}

/** Averages the samples of one time stamp, as a pair of flasks, and then the stamps of each month. */
export function monthlyMeans(file: SampleFile, period?: Period): FileMeans {
  const dropped: Dropped = {};
  const sites = new Set<string>();
  const span = { start: Number.POSITIVE_INFINITY, end: Number.NEGATIVE_INFINITY };
  const kept: Sample[] = [];
  let implausible: Sample | undefined;
  for (const sample of file.samples) {
    const site = binnedSite(sample.site, sample.lat);
    const fault = faultOf(sample, period) ?? (site ? undefined : "outside the ship's latitude bands");
    span.start = Math.min(span.start, sample.moment.month);
    span.end = Math.max(span.end, sample.moment.month);
    sample.site = site ?? sample.site;
    if (site) sites.add(site);
    if (fault === "implausible value") implausible ??= sample;
    if (fault) addDropped(dropped, fault, 1);
    else kept.push(sample);
  }
  if (implausible) {
    const count = dropped["implausible value"] ?? 0;
    const finding = `${file.name}, line ${implausible.line}: ${implausible.value} ppm is not ${GAS_LABEL} in air${andMore(count)}`;
    if (count >= kept.length) throw new InputError(`${finding}. Check the file's gas and units`);
    file.warnings.push(`${finding}, and is left out`);
  }

  const repeated: Sample[][] = [];
  const means = groups(
    kept,
    ({ site }) => site,
    ({ moment }) => moment.month,
  ).flatMap(([, months]) =>
    months.map(([month, samples]) => {
      const stamps = groups(samples, ({ moment }) => moment.second).map(([, same]) => same);
      const twice = !file.replicates && stamps.find((same) => same.length > 1);
      if (twice) repeated.push(twice);
      const values = stamps.map((same) => (same.length > 1 ? meanOf(same.map(({ value }) => value)) : same[0].value));
      return combine(samples, month, values, samples.length);
    }),
  );
  if (repeated.length > 0) {
    const [first, second] = repeated[0];
    const what = `${first.site} ${formatMonth(first.moment.month)} is given twice${andMore(repeated.length)}`;
    file.warnings.push(`${file.name}, lines ${first.line} and ${second.line}: ${what}. The values are averaged`);
  }
  return { means, dropped, sites, span };
}
