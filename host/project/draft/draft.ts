// From recognised files and the answers so far to a configuration.
import type { RunOptions } from "../../base/progress.ts";
import { CONFIG_VERSION } from "../../io/config/schema.ts";
import type { Files } from "../../platform/files.ts";
import { type Drafting, leaveOut, use, withRole } from "./drafting.ts";
import { draftGlobal } from "./global.ts";
import { draftObservations } from "./observations.ts";
import { draftRegional } from "./regional.ts";
import { draftSpecies } from "./species.ts";
import type { Answers, Draft, FoundFile, Section } from "./types.ts";

function draftRegions(drafting: Drafting): Section[] {
  return withRole(drafting.found, "regions").map(({ path, variable }) => {
    use(drafting, [path], `region mask, "${variable}"`);
    return {
      name: "regions",
      isListed: true,
      entries: [
        { key: "file", value: path },
        { key: "variable", value: variable },
      ],
    };
  });
}

/**
 * Drafts a configuration from what `surveyFiles` found. Call it again with each new answer, until no question is left.
 * It is an InputError where the files make no project, as when none holds observations.
 *
 * @example
 * const found = await surveyFiles(files, ["."]);
 * const draft = await draftProject(files, found, { species: "ch4" });
 * const text = await formatDraft(files, draft);
 */
export async function draftProject(
  files: Files,
  found: FoundFile[],
  answers: Answers = {},
  options: RunOptions = {},
): Promise<Draft> {
  const { species, entry } = draftSpecies(found, answers);
  const drafting: Drafting = { files, found, answers, options, species, uses: [] };
  const observations = await draftObservations(drafting);
  const isRegional = withRole(found, "footprints").length > 0;
  const sections = [
    { name: "", entries: [{ key: "version", value: CONFIG_VERSION }, entry] },
    ...(await (isRegional ? draftRegional : draftGlobal)(drafting, observations)),
    ...draftRegions(drafting),
  ];
  for (const { path, reason } of withRole(found, "unknown")) leaveOut(drafting, [path], reason);
  const questions = sections.flatMap(({ entries }) => entries.flatMap(({ question }) => question ?? []));
  // The period is asked for only while dates cannot be read, and so comes after the questions that settle those.
  const isLate = ({ id }: { id: string }) => Number(id.startsWith("period."));
  return { uses: drafting.uses, sections, questions: questions.sort((a, b) => isLate(a) - isLate(b)) };
}
