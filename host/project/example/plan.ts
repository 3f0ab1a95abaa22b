// Which of the example's files a folder still lacks, and how large they are.
import { InputError } from "../../base/errors.ts";
import type { Period } from "../../base/month.ts";
import type { Progress } from "../../base/progress.ts";
import { type Patience, sizeAt } from "../../platform/download.ts";
import type { Files } from "../../platform/files.ts";
import { resolvePath } from "../../platform/paths.ts";
import { count, table } from "../format-parts.ts";
import { DATA, exampleSources, type Source, type SourceFile } from "./sources.ts";

export interface ExampleOptions {
  folder: string;
  period: Period;
  /** The address of a folder that holds every file under its own name. It ends with "/". */
  mirror?: string;
  patience?: Patience;
  onProgress?(progress: Progress): void;
}

export interface Wanted extends SourceFile {
  source: Source;
  url: string;
  path: string;
  /** As its server states them. */
  bytes?: number;
}

export interface Plan {
  wanted: Wanted[];
  /** How many files are there already, and sound. */
  present: number;
  /** For those that are there and unsound. */
  warnings: string[];
}

/** Requests for a size that are under way at once. */
const AT_ONCE = 4;

/** Why a file is not the one that is wanted; undefined where it is. */
export async function faultOf({ verify }: SourceFile, files: Files, path: string): Promise<string | undefined> {
  try {
    await verify(await files.open(path));
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A server that leaves a round of requests unanswered is not asked for more. */
async function askSizes(wanted: Wanted[], patience: Patience | undefined): Promise<void> {
  for (let first = 0; first < wanted.length; first += AT_ONCE) {
    const round = wanted.slice(first, first + AT_ONCE);
    const sizes = await Promise.all(round.map(({ url }) => sizeAt(url, patience)));
    for (const [i, file] of round.entries()) file.bytes = sizes[i];
    if (!sizes.some(Boolean)) return;
  }
}

/** Reads what is there, and asks the servers for the sizes of the rest. It writes nothing. */
export async function planExample(files: Files, options: ExampleOptions): Promise<Plan> {
  const folder = resolvePath(options.folder, DATA);
  const there = new Set((await files.list(folder)).map(({ name }) => name));
  const plan: Plan = { wanted: [], present: 0, warnings: [] };
  for (const source of exampleSources(options.period)) {
    options.onProgress?.({ step: "Finding what to download" });
    const lacking: Wanted[] = [];
    for (const file of source.files) {
      const path = resolvePath(folder, file.name);
      const fault = there.has(file.name) ? await faultOf(file, files, path) : undefined;
      if (fault) plan.warnings.push(`${fault}. A new download will replace it`);
      if (there.has(file.name) && !fault) plan.present++;
      else lacking.push({ ...file, source, path, url: (options.mirror ?? source.address) + file.name });
    }
    await askSizes(lacking, options.patience);
    plan.wanted.push(...lacking);
  }
  return plan;
}

export const expectedBytes = (wanted: Wanted[]): number =>
  wanted.reduce((sum, { bytes, usualBytes }) => sum + (bytes ?? usualBytes), 0);

function formatSize(wanted: Wanted[]): string {
  const megabytes = Math.max(0.1, expectedBytes(wanted) / 1e6).toFixed(1);
  return `${wanted.every(({ bytes }) => bytes) ? "" : "about "}${megabytes} MB`;
}

export function formatPlan({ wanted, present }: Plan): string {
  if (wanted.length === 0) return `Nothing to download: all ${present} files are there.`;
  const rows = [...new Set(wanted.map(({ source }) => source))].map((source) => {
    const own = wanted.filter((file) => file.source === source);
    return [source.title, count(own.length, "file"), formatSize(own), `from ${new URL(own[0].url).host}`];
  });
  const besides = present > 0 ? `, besides ${present} already there` : "";
  return [`To download: ${formatSize(wanted)} in ${count(wanted.length, "file")}${besides}`, ...table(rows, [2])].join(
    "\n",
  );
}
