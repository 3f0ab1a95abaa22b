// The sections of a draft with footprints. The baseline stands for all that came before, so there is no spin-up and no c0.
import { sum } from "d3-array";
import { InputError } from "../../base/errors.ts";
import { formatMonth, type Period } from "../../base/month.ts";
import { HOUR, monthAt } from "../../io/footprints/clock.ts";
import { draftBaseline } from "./baseline.ts";
import { type Drafting, leaveOut, pathsOf, withRole } from "./drafting.ts";
import { draftFootprints, type FootprintBlock } from "./footprints.ts";
import { holdoutEntry } from "./holdout.ts";
import type { DraftedObservations } from "./observations.ts";
import {
  areUndated,
  MOST_OBSERVATIONS,
  overlap,
  periodSection,
  recordedSpan,
  recordsIn,
  recordsWhere,
  spanOf,
} from "./period.ts";
import { candidatesOf, draftPriors, priorCover } from "./priors.ts";
import type { Entry, Section } from "./types.ts";

const AVERAGES = [2, 3, 4, 6, 8, 12, 24];

/** The shortest average that brings the footprints of the period down to a first run's number. */
function averageEntries(blocks: FootprintBlock[], { start, end }: Period): Entry[] {
  const times = blocks.map(({ footprints }) =>
    footprints.map((one) => one.start).filter((time) => start <= monthAt(time) && monthAt(time) <= end),
  );
  const fits = (seconds: number) =>
    sum(times, (own) => new Set(own.map((time) => Math.floor(time / seconds))).size) <= MOST_OBSERVATIONS;
  if (fits(1)) return [];
  const value = AVERAGES.find((hours) => fits(hours * HOUR)) ?? 24;
  return [{ key: "average_hours", value, comment: "Fewer hours give more observations, and a longer run" }];
}

/** A refusal, with the reasons for which files were left out. */
function lacking({ uses }: Drafting, message: string): InputError {
  const reasons = uses.filter(({ isUsed }) => !isUsed).map(({ paths, text }) => `\n  ${paths[0]}: ${text}`);
  return new InputError(message + reasons.slice(-5).join(""));
}

export async function draftRegional(drafting: Drafting, observations: DraftedObservations): Promise<Section[]> {
  const { found, answers } = drafting;
  const [jacobian] = withRole(found, "Jacobian");
  if (jacobian) throw new InputError(`${jacobian.path} is a Jacobian, which footprints replace: name one or the other`);
  leaveOut(drafting, pathsOf(withRole(found, "winds")), "winds, which the footprints replace");
  const blocks = await draftFootprints(drafting, observations.records);
  if (blocks.length === 0) throw lacking(drafting, "None of the footprints can be used: mend them, or name others.");

  const isDated = !areUndated([observations, ...blocks].flatMap(({ entries }) => entries));
  const months = blocks.map(({ footprints }) => new Set(footprints.map(({ start }) => monthAt(start))));
  const records = recordsWhere(
    observations.records,
    (month, code) => !isDated || blocks.some(({ codes }, i) => codes.includes(code) && months[i].has(month)),
  );
  if (records.length === 0) {
    const spans = [recordedSpan(observations.records), spanOf(months.flatMap((own) => [...own]))];
    const [observed, reached] = spans.map(({ start, end }) => `from ${formatMonth(start)} to ${formatMonth(end)}`);
    throw new InputError(
      `No site has observations and footprints in one month: the observations run ${observed}, and the footprints ${reached}. Name files of the same months`,
    );
  }
  const observed = recordedSpan(records);
  const baseline = await draftBaseline(
    drafting,
    observations.headings,
    observed,
    blocks.every(({ hasExits }) => hasExits),
  );
  const served = overlap(observed, baseline.cover) as Period;
  const candidates = candidatesOf(drafting);
  const period = overlap(served, await priorCover(drafting, candidates, served, true)) as Period;
  const priors = await draftPriors(drafting, candidates, period, blocks[0].grid);
  if (priors.length === 0)
    throw lacking(drafting, "Footprints need a prior to scale: name a file of fluxes that covers their grid.");

  const chosen = [...averageEntries(blocks, period), holdoutEntry(recordsIn(records, period))];
  const comment =
    baseline.entries.length > 0
      ? undefined
      : "No file gave one, so the fit starts from a constant. Give files, columns or value";
  return [
    periodSection(isDated ? period : undefined, answers),
    { name: "observations", entries: [...observations.entries, ...chosen] },
    ...blocks.map(({ entries }) => ({ name: "footprints", isListed: true, entries })),
    { name: "baseline", comment, entries: baseline.entries },
    ...priors,
    { name: "model", entries: [{ key: "name", value: "regional" }] },
  ];
}
