import { InputError } from "../base/errors.ts";

/** An input file that is read in pieces. */
export interface InputFile {
  /** The path as messages show it. */
  name: string;
  size: number;
  /** Fills `target` from byte `offset`. Throws an InputError where the file ends first. */
  read(offset: number, target: Uint8Array): Promise<void>;
  /** The same without waiting, where the runtime can. Without it a NetCDF-4 file is read whole. */
  readSync?(offset: number, target: Uint8Array): void;
}

/** Where inputs come from: the disk, or the files dropped on a page. Paths use "/". */
export interface Files {
  /** Throws an InputError where there is no such file. Nothing needs closing. */
  open(path: string): Promise<InputFile>;
  /** The entries of a folder; none where it does not exist. */
  list(folder: string): Promise<{ name: string; isFolder: boolean }[]>;
  /** Where `path` points, if it is a symbolic link to a folder with another parent: ".." after it leads there. */
  linkTarget?(path: string): string | undefined;
}

/** One result file. Text is written as UTF-8. */
export interface OutputFile {
  /** Relative to the output folder. */
  name: string;
  /** The whole content, or its pieces in order. */
  content: string | Uint8Array | Iterable<Uint8Array>;
}

/** Lists the results in a folder that fluxfield wrote. */
export const MANIFEST = ".fluxfield-files.json";

/** The error of a read that passes the end of a file. */
export function endsEarly(path: string, byte: number): InputError {
  return new InputError(`${path} ends early, at byte ${byte}: copy or download it again`);
}
