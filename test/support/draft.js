// Drafts from files in memory.
import { parseConfig } from "../../host/io/config/read.ts";
import { memoryFiles } from "../../host/platform/memory-files.ts";
import { checkProject } from "../../host/project/check.ts";
import { draftProject } from "../../host/project/draft/draft.ts";
import { surveyFiles } from "../../host/project/draft/survey.ts";
import { formatDraft } from "../../host/project/draft/toml.ts";
import { day, gridFile, range } from "./grid-files.js";

/** `reply` gives the answer to a question, or nothing. `open` has the keys that are still marked. */
export async function drafted(contents, reply = () => undefined) {
  const files = memoryFiles(contents);
  const found = await surveyFiles(files, ["."]);
  const answers = {};
  for (;;) {
    const draft = await draftProject(files, found, answers);
    const question = draft.questions.find((one) => !(one.id in answers) && reply(one) !== undefined);
    if (question) {
      answers[question.id] = reply(question);
      continue;
    }
    const text = await formatDraft(files, draft);
    return {
      ...draft,
      found,
      text,
      open: draft.sections.flatMap(({ entries }) => entries.filter((one) => one.question).map(({ key }) => key)),
      unused: draft.uses.filter(({ isUsed }) => !isUsed),
      config: () => parseConfig(text, "fluxfield.toml"),
      check: (edited = text) => checkProject(memoryFiles({ ...contents, "fluxfield.toml": edited }), "fluxfield.toml"),
    };
  }
}

/** Replies by the start of a question's id. */
export const replying = (replies) => (question) =>
  Object.entries(replies).find(([start]) => question.id.startsWith(start))?.[1];

/** A monthly table for whole years, at sites from north to south. */
export function monthlyTable(firstYear, years, sites = 2, gas = "co2") {
  const rows = range(sites).flatMap((site) =>
    range(12 * years).map(
      (t) =>
        `s${site},${new Date(864e5 * day(firstYear, t + 1, 15)).toISOString()},${80 - 7 * site},${9 * site},${360 + t / 8}`,
    ),
  );
  return `site,time,lat,lon,${gas}\n${rows.join("\n")}\n`;
}

/** A global "flux" of 0.01, for whole years or, without any, constant. */
export function globalFlux(attributes, firstYear, years, axes = {}) {
  const time = years && { time: range(12 * years).map((t) => day(firstYear, t + 1, 15)) };
  return gridFile({ ...axes, ...time, lat: [-45, 45], lon: [-90, 90] }, () => 0.01, { attributes });
}
