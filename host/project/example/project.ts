// Makes the example on disk. The configuration comes last, so a new folder that has one is ready to invert.

import { InputError } from "../../base/errors.ts";
import { readBytes } from "../../io/text/bytes.ts";
import { decodeText } from "../../io/text/decode.ts";
import type { Files } from "../../platform/files.ts";
import type { OutputFolder } from "../../platform/output-folder.ts";
import { resolvePath } from "../../platform/paths.ts";
import { between } from "../format-parts.ts";
import { CONFIG_NAME, configHeading, exampleConfig } from "./config.ts";
import { CREDITS_HEADING, CREDITS_NAME, exampleCredits } from "./credits.ts";
import { type FileWriter, fetchWanted } from "./fetch.ts";
import { unpackFlasks } from "./flasks.ts";
import { type ExampleOptions, type Plan, planExample } from "./plan.ts";
import { DATA, FLASK_ARCHIVE, FLASK_FOLDER } from "./sources.ts";

export interface ExampleDisk {
  files: Files;
  outputFolder(path: string, names: readonly string[]): OutputFolder;
  outputFile: FileWriter;
}

/** Whether an earlier run wrote `name`, which then has `heading`. Any other file of that name is refused. */
async function hasOwn(files: Files, options: ExampleOptions, name: string, heading: string): Promise<boolean> {
  // Some file systems take FluxField.toml for the same file.
  const found = (await files.list(options.folder)).find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  if (!found) return false;
  const path = resolvePath(options.folder, found.name);
  const bytes = await readBytes(await files.open(path));
  if (bytes.length > 0 && decodeText(bytes, path).text.includes(heading)) return true;
  throw new InputError(
    `${path} is not the example's for ${between(options.period)}, and is left as it is. ` +
      "Name another folder, or remove the file: what was downloaded there is used again",
  );
}

/** Calls `onPlan` before the first download. An earlier run's configuration is kept, with any edits. */
export async function makeExample(
  disk: ExampleDisk,
  options: ExampleOptions,
  onPlan: (plan: Plan) => void,
): Promise<{ keptConfig: boolean }> {
  const { folder, period } = options;
  const inside = (name: string): string => resolvePath(folder, name);
  disk.outputFolder(folder, [CONFIG_NAME, CREDITS_NAME]);
  const keptConfig = await hasOwn(disk.files, options, CONFIG_NAME, configHeading(period));
  await hasOwn(disk.files, options, CREDITS_NAME, CREDITS_HEADING);
  const flaskFolder = disk.outputFolder(inside(FLASK_FOLDER), []);

  const plan = await planExample(disk.files, options);
  onPlan(plan);
  await fetchWanted(plan.wanted, disk.outputFile, options);

  options.onProgress?.({ step: "Unpacking the flasks" });
  const flasks = await unpackFlasks(await disk.files.open(inside(`${DATA}/${FLASK_ARCHIVE}`)));
  await flaskFolder.write(flasks);
  await disk.outputFile(inside(CREDITS_NAME))(exampleCredits(period, flasks));
  const sites = flasks.map(({ site }) => site);
  if (!keptConfig) await disk.outputFile(inside(CONFIG_NAME))(exampleConfig(period, sites));
  return { keptConfig };
}
