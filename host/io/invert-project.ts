import { invert } from "../model/invert.ts";
import type { Posterior } from "../model/result.ts";
import type { ModelName } from "../model/settings.ts";
import type { Period } from "../month.ts";
import type { Files, OutputFile } from "../platform/files.ts";
import type { RunOptions } from "../progress.ts";
import type { Truth } from "../report/truth.ts";
import { loadProject } from "./project.ts";
import { resultFiles } from "./results/files.ts";

/** A project's finished inversion. */
export interface ProjectResult {
  /** Its warnings include those about the inputs. */
  posterior: Posterior;
  /** The months that averages cover, and the title, from the configuration's `[report]`. */
  report: Period;
  title?: string;
  /** What `fluxfield invert` writes. */
  files: OutputFile[];
}

/**
 * Reads a project, inverts it and makes its result files: all of `fluxfield invert` but the writing. `model` replaces
 * the configuration's. `truth` is for simulated observations, and is shown in the report.
 *
 * @example
 * const { posterior, files } = await invertProject(diskFiles, "project/fluxfield.toml", { model: "S1" });
 */
export async function invertProject(
  files: Files,
  configPath: string,
  options: RunOptions & { model?: ModelName; truth?: Truth } = {},
): Promise<ProjectResult> {
  const { truth, model, ...run } = options;
  const { config, problem, settings, warnings } = await loadProject(files, configPath, { ...run, model });
  const posterior = await invert(problem, settings, run);
  posterior.warnings = [...new Set([...warnings, ...posterior.warnings])];
  run.onProgress?.({ step: "Writing the results" });
  const { period: report, title } = config.report;
  return { posterior, report, title, files: await resultFiles(posterior, { report, title, truth }) };
}
