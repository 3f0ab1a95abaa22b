// Downloads a plan's files. Each is held in memory until it is whole and known to be the right one, so the disk never has a part.
import { FluxfieldError } from "../../base/errors.ts";
import { DownloadError, download } from "../../platform/download.ts";
import { memoryFiles } from "../../platform/memory-files.ts";
import { count } from "../format-parts.ts";
import { type ExampleOptions, expectedBytes, faultOf, type Wanted } from "./plan.ts";
import type { Source } from "./sources.ts";

/** Checks that a file can be written. The function returned writes it, whole or not at all. */
export type FileWriter = (path: string) => (content: string | Uint8Array) => Promise<void>;

/** The largest of the files has 12 MB. */
const LARGEST_DOWNLOAD = 200e6;
/** After this many failures in a row, the rest of a source is not tried. */
const MOST_FAILURES = 2;

async function fetchOne(file: Wanted, options: ExampleOptions, onBytes: (count: number) => void): Promise<Uint8Array> {
  const content = await download(file.url, {
    limit: LARGEST_DOWNLOAD,
    patience: options.patience,
    onBytes,
    onRetry: (reason, wait) =>
      options.onProgress?.({
        step: stepOf(file),
        detail: `${file.name}: ${reason}. Going on in ${Math.ceil(wait / 1000)} s`,
      }),
  });
  const fault = await faultOf(file, memoryFiles({ [file.name]: content }), file.name);
  if (fault) throw new DownloadError(`what came is not that file. ${fault}`);
  return content;
}

const stepOf = ({ source }: Wanted): string => `Downloading ${source.title}`;

function describeFailures(failures: Map<Wanted, string>, untried: number): string {
  const blocks = [...failures].flatMap(([{ name, url, path, source }, reason]) => [
    `${name}: ${reason}`,
    `  Fetch    ${url}`,
    ...(url === source.address + name ? [] : [`  or       ${source.address}${name}`]),
    `  Save as  ${path}`,
  ]);
  return [
    `${count(failures.size, "download")} failed.`,
    ...blocks,
    ...(untried > 0
      ? [`${count(untried, "more file")} from the same place went untried: --list prints every address.`]
      : []),
    "Run the same command again, with or without fetching these by hand. It keeps every file that is whole.",
  ].join("\n");
}

/** Goes on past a failure, and at the end throws an error that says what to fetch by hand. */
export async function fetchWanted(wanted: Wanted[], outputFile: FileWriter, options: ExampleOptions): Promise<void> {
  const total = expectedBytes(wanted);
  const failures = new Map<Wanted, string>();
  const inRow = new Map<Source, number>();
  let untried = 0;
  for (const [i, file] of wanted.entries()) {
    const failed = inRow.get(file.source) ?? 0;
    if (failed === MOST_FAILURES) {
      untried++;
      continue;
    }
    const write = outputFile(file.path);
    const [before, own] = [expectedBytes(wanted.slice(0, i)), expectedBytes([file])];
    const report = (bytes: number): void =>
      options.onProgress?.({ step: stepOf(file), fraction: (before + Math.min(bytes, own)) / total });
    report(0);
    try {
      await write(await fetchOne(file, options, report));
      inRow.delete(file.source);
    } catch (error) {
      if (!(error instanceof DownloadError)) throw error;
      failures.set(file, error.message);
      inRow.set(file.source, failed + 1);
    }
  }
  if (failures.size > 0) throw new FluxfieldError(describeFailures(failures, untried));
}
