// The [[prior]] blocks of a draft.

import { InputError, throwIfAborted } from "../../base/errors.ts";
import { monthCount, type Period } from "../../base/month.ts";
import { SPECIES } from "../../base/species.ts";
import { type Grid, globalGrid } from "../../geo/grid.ts";
import { fieldSource, fieldSourceOf } from "../../io/config/grids.ts";
import { surveyField } from "../../io/grids/field-files.ts";
import { readFlux } from "../../io/grids/flux.ts";
import { coveredMonths } from "../../io/grids/time/month-weights.ts";
import { baseName } from "../../platform/paths.ts";
import { RESERVED } from "../inputs/sectors.ts";
import { type Drafting, leaveOut, pathsOf, seriesOf, use, withRole } from "./drafting.ts";
import { ALWAYS, overlap } from "./period.ts";
import { areParts, kindOf, kindsFor } from "./prior-kind.ts";
import { ask, type Doubt, isRefusal, type Keys, quotedAfter, STAMPS, settle, tried } from "./questions.ts";
import { type Entry, type FoundFlux, LEAVE_OUT, type Section } from "./types.ts";

/** One variable, in one file or a dated series of them. */
export interface Candidate extends FoundFlux {
  paths: string[];
  label: string;
}

const DOUBTS: Doubt[] = [
  { key: "units", named: /set units to/, choices: quotedAfter(/set units to/), isFree: true },
  { key: "scale", named: /set scale = -1/i, choices: [-1, 1] },
  { key: "climatology", named: /set climatology = true/i, choices: [true] },
  { key: "time_stamp", named: /set time_stamp/i, choices: STAMPS },
  { key: "sum", named: /add them up with sum/, choices: (refusal) => quotedAfter(/with sum =/)(refusal).slice(0, 1) },
  { key: "missing", named: /set missing = [^[]/, choices: fillChoices },
];
/** Warnings of a guess that could turn a prior round, or date it wrongly. */
const GUESSED = /Set scale = -1|Set climatology = true/;

function fillChoices(refusal: string): number[][] {
  const fill = Number(/set missing = (-?[\d.]*\d(?:e[+-]?\d+)?)/.exec(refusal)?.[1]);
  return /set missing = \[\]/.test(refusal) ? [[fill], []] : [[fill]];
}

const sourceOf = ({ paths, variable }: Candidate, keys: Keys) =>
  fieldSourceOf(fieldSource.parse({ file: paths, variable, ...keys }), String);
const kindId = ({ label }: Candidate): string => `kind of ${label}`;

export function candidatesOf(drafting: Drafting): Candidate[] {
  const { found, species, answers } = drafting;
  const all = withRole(found, "fluxes").flatMap(({ path, fluxes }) => fluxes.map((flux) => ({ path, ...flux })));
  return seriesOf(all, ({ variable }) => variable).flatMap((series) => {
    const [{ path, ...flux }] = series;
    const candidate = { ...flux, paths: pathsOf(series), label: `"${flux.variable}" in ${path}` };
    const isOurs = flux.gases.includes(species);
    if (isOurs && answers[kindId(candidate)] !== LEAVE_OUT) return [candidate];
    const reason = isOurs ? "was not wanted" : `is a flux of another gas than ${SPECIES[species].formula}`;
    leaveOut(drafting, candidate.paths, `"${flux.variable}" ${reason}`);
    return [];
  });
}

/**
 * The months that the priors cover. One that misses `observed` does not count, and nor does a single year beside a long
 * global record: each raises a question when it is read.
 */
export async function priorCover(
  { files, answers }: Drafting,
  candidates: Candidate[],
  observed: Period,
  isRegional: boolean,
): Promise<Period> {
  let shared = ALWAYS;
  for (const candidate of candidates) {
    const survey = (keys: Keys) => surveyField(files, sourceOf(candidate, keys));
    const outcome = await tried(() => settle(candidate.label, DOUBTS, answers, survey));
    const own = isRefusal(outcome) ? undefined : coveredMonths(outcome.result.timeline, isRegional);
    const both = own && overlap(own, shared);
    const isOneYear = own && !isRegional && monthCount(own) <= 12 && monthCount(observed) > 24;
    if (both && overlap(both, observed) && !isOneYear) shared = both;
  }
  return shared;
}

function kindEntry({ answers }: Drafting, prior: Candidate, all: Candidate[], kinds: string[]): Entry {
  const kind = kindOf(prior, kinds);
  const id = kindId(prior);
  if (!kind) {
    const text = `Which kind of flux is ${prior.label}? Its names do not say`;
    return ask(answers, "kind", { id, text, choices: [...kinds, LEAVE_OUT] });
  }
  const others = all.filter((other) => other !== prior);
  // With footprints, something must be scaled.
  const isScaled =
    kind === "fossil" && kinds.includes("emissions") && others.every((one) => kindOf(one, kinds) === kind);
  const value = isScaled ? "emissions" : kind;
  const rivals = others.filter(
    (other) => kindOf(other, kinds) === kind && !areParts(prior, other, kind, other.paths[0] === prior.paths[0]),
  );
  if (rivals.length === 0) return { key: "kind", value };
  const text = `Is ${prior.label} to be used? Priors add up, and it may be the same flux as ${rivals
    .slice(0, 3)
    .map(({ label }) => label)
    .join(" or ")}`;
  return ask(answers, "kind", { id, text, choices: [value, LEAVE_OUT] });
}

/** Sectors are called after their variables, so those that share one are named for their files. */
function nameEntries(prior: Candidate, all: Candidate[]): Entry[] {
  const stemOf = ({ paths }: Candidate) =>
    (
      baseName(paths[0])
        .replace(/\.\w+$/, "")
        .match(/[\p{L}\p{N}]+/gu) ?? []
    ).join("-");
  const others = all.filter((other) => other !== prior);
  const isShared = others.some(({ variable }) => variable === prior.variable);
  const isTaken = ["", ...RESERVED, ...others.map(stemOf)].includes(stemOf(prior));
  return isShared && !isTaken ? [{ key: "name", value: stemOf(prior) }] : [];
}

/** Reads each prior as a run would, on the footprints' `grid` if there is one. One that cannot be read is left out. */
export async function draftPriors(
  drafting: Drafting,
  candidates: Candidate[],
  period: Period,
  grid?: Grid,
): Promise<Section[]> {
  const { files, answers, species, options } = drafting;
  const reading = { species: SPECIES[species], isRegional: Boolean(grid) };
  const kinds = kindsFor(species, reading.isRegional);
  const read = new Map<Candidate, Entry[]>();
  for (const [i, candidate] of candidates.entries()) {
    throwIfAborted(options.signal);
    options.onProgress?.({ step: "Reading the priors", fraction: i / candidates.length });
    const outcome = await tried(() =>
      settle(candidate.label, DOUBTS, answers, async (keys) => {
        const source = { ...sourceOf(candidate, keys), kind: kindOf(candidate, kinds) };
        const { warnings } = await readFlux(files, source, grid ?? globalGrid(1, 1), period, reading);
        const guess = warnings.find((warning) => GUESSED.test(warning));
        if (guess) throw new InputError(guess);
      }),
    );
    if (isRefusal(outcome)) leaveOut(drafting, candidate.paths, outcome.message);
    else read.set(candidate, outcome.entries);
  }
  const all = [...read.keys()];
  return [...read].map(([prior, settled]) => {
    const { paths, variable } = prior;
    const kind = kindEntry(drafting, prior, all, kinds);
    use(drafting, paths, `${kind.value ?? "possible"} prior, "${variable}"`);
    const source: Entry[] = [
      { key: "file", value: paths },
      { key: "variable", value: variable },
    ];
    return {
      name: "prior",
      isListed: true,
      entries: [kind, ...(grid ? nameEntries(prior, all) : []), ...source, ...settled],
    };
  });
}
