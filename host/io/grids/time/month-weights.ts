// How much each step of a field counts towards each month's mean.
import { extent } from "d3-array";
import { InputError } from "../../../base/errors.ts";
import { formatMonth, type Month, monthCount, type Period, yearOf } from "../../../base/month.ts";
import { monthPosition } from "../../netcdf/calendar.ts";
import type { Span } from "./name-dates.ts";
import type { Timeline } from "./timeline.ts";

/** A month with less than this covered is an error, and one with less than all of it a warning. */
const LEAST_COVER = 0.9;
const ROUNDING = 2e-3;
/** In days, less a little. */
const SHORTEST_MONTH = 27;

export interface MonthWeights {
  /** The distinct maps that the field has over the period: one, twelve, or one a month. */
  slots: number;
  slotOf(month: Month): number;
  /** For each file and step, pairs of a slot and the step's weight in it. A slot's weights sum to 1. */
  weights: [number, number][][][];
  warnings: string[];
}

/** "1995-01 to 1995-06, 1997-03". */
function listMonths(months: Month[]): string {
  const starts = months.filter((month, i) => months[i - 1] !== month - 1).map(formatMonth);
  const ends = months.filter((month, i) => months[i + 1] !== month + 1).map(formatMonth);
  const runs = starts.map((start, i) => (start === ends[i] ? start : `${start} to ${ends[i]}`));
  return runs.slice(0, 4).join(", ") + (runs.length > 4 ? " and more" : "");
}

const leastCover = (spans: Span[][], takesPart: boolean): number =>
  takesPart && spans.flat().every(([start, end]) => end - start < SHORTEST_MONTH) ? 1e-6 : LEAST_COVER;

/** From the first month that `monthWeights` takes to the last. Nothing for a field that serves every year. */
export function coveredMonths({ spans, calendar, climatology }: Timeline, takesPart = false): Period | undefined {
  if (!spans || climatology) return undefined;
  const [from, to] = (extent(spans.flat(2)) as Span).map((day) => monthPosition(calendar, day));
  const least = leastCover(spans, takesPart);
  return { start: Math.ceil(from + least) - 1, end: Math.floor(to - least) };
}

/** With `takesPart`, steps shorter than a month may cover any part of one. */
export function monthWeights(
  { spans, calendar, climatology, bounds, stampsWouldDo, namedYear }: Timeline,
  period: Period,
  labels: string[],
  takesPart = false,
): MonthWeights {
  if (!spans) return { slots: 1, slotOf: () => 0, weights: [[[[0, 1]]]], warnings: [] };
  const slots = climatology ? 12 : monthCount(period);
  const slotOf = (month: Month) => (climatology ? ((month % 12) + 12) % 12 : month - period.start);
  const cover = new Float64Array(slots);
  const ordered = spans
    .flatMap((steps, file) => steps.map(([start, end]) => ({ start, end, file })))
    .sort((a, b) => a.start - b.start);
  for (const [i, { start, end, file }] of ordered.entries()) {
    const before = ordered[i - 1];
    if (!before || before.end - start <= 0.05 * Math.min(end - start, before.end - before.start)) continue;
    const holders = [...new Set([labels[before.file], labels[file]])].join(" and ");
    throw new InputError(
      `Two steps both cover ${formatMonth(calendar.monthAt(start))}, in ${holders}: keep one, or mend ${bounds ? `the bounds "${bounds}"` : "the times"}`,
    );
  }

  /** The months that a span meets, from `earliest` up to `latest`, with its share of each. */
  const sharesOf = (span: Span, earliest = -Infinity, latest = Infinity) => {
    const [from, to] = span.map((day) => monthPosition(calendar, day));
    const [first, last] = [Math.max(from, earliest), Math.min(to, latest)];
    const shares: [number, number][] = [];
    for (let month = Math.floor(first); month < last; month++) {
      const share = Math.min(last, month + 1) - Math.max(first, month);
      if (share > 1e-9) shares.push([month, share]);
    }
    return shares;
  };
  const weights = spans.map((steps) =>
    steps.map((span) => {
      const shares = climatology ? sharesOf(span) : sharesOf(span, period.start, period.end + 1);
      for (const pair of shares) pair[0] = slotOf(pair[0]);
      for (const [slot, share] of shares) cover[slot] += share;
      return shares;
    }),
  );
  const months = Array.from({ length: monthCount(period) }, (_, i) => period.start + i);
  const coveredLess = (than: number) => months.filter((month) => cover[slotOf(month)] < than);
  const label = labels[0] + (labels.length > 1 ? ` and ${labels.length - 1} more files` : "");
  const least = leastCover(spans, takesPart);
  if (coveredLess(least).length > 0) {
    const [from, to] = [ordered[0].start, ordered[ordered.length - 1].end - 1e-3].map((day) =>
      formatMonth(calendar.monthAt(day)),
    );
    const ofAnyYear = new Float64Array(12);
    for (const span of spans.flat()) for (const [month, share] of sharesOf(span)) ofAnyYear[month % 12] += share;
    const repeats = !climatology && ofAnyYear.every((share) => share >= LEAST_COVER);
    const servesPeriod = takesPart && !climatology && months.every((month) => ofAnyYear[month % 12] >= least);
    const mends = [
      climatology ? "Give it every calendar month" : "Add the missing months",
      coveredLess(least).length < months.length && "shorten the period",
      stampsWouldDo && 'set time_stamp = "middle" to go by the stamps',
      repeats && "set climatology = true to repeat its mean year",
      !repeats && servesPeriod && ordered.length > 1 && "set climatology = true to use it in other years",
      !repeats && ordered.length === 1 && "set climatology = true to hold its one map constant",
    ].filter(Boolean);
    const mend = mends.join(", ").replace(/, (?!.*, )/, ", or ");
    throw new InputError(
      `${label} does not cover ${listMonths(coveredLess(least))} of the period: it runs from ${from} to ${to}${bounds ? `, by its bounds "${bounds}"` : ""}. ${mend}`,
    );
  }
  for (const shares of weights.flat()) for (const pair of shares) pair[1] /= cover[pair[0]];
  const scant = coveredLess(LEAST_COVER);
  const partial = coveredLess(1 - ROUNDING).filter((month) => !scant.includes(month));
  const percent = Number((100 * Math.min(...scant.map((month) => cover[slotOf(month)]))).toPrecision(2));
  const warnings = [
    scant.length > 0 &&
      `${label} covers only part of ${listMonths(scant)}, ${scant.length > 1 ? "as little as " : ""}${percent}%, so the mean of what there is stands for the month`,
    partial.length > 0 &&
      `${label} lacks a few steps in ${listMonths(partial)}, so the mean of the rest stands for the month`,
    namedYear &&
      months.some((month) => yearOf(month) !== namedYear) &&
      `${label} is named for ${namedYear}, and its months were repeated in every year. Set climatology = true if that is meant`,
  ].filter((warning) => typeof warning === "string");
  return { slots, slotOf, weights, warnings };
}
