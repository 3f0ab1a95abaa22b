// New files are written whole into a hidden folder beside their places, then swapped in by renaming alone.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { OutputFile } from "./files.ts";

const PREFIX = ".fluxfield-writing-";
/** Present only while a swap is under way. It lists the files that are moving. */
const JOURNAL = "journal.json";
const LARGEST_WRITE = 1 << 26;
const unfinished = new Set<string>();

interface Journal {
  version: 1;
  leaving: string[];
  arriving: string[];
}

/** Whether a name stays inside the folder that it is joined to. */
export function isInside(name: unknown): name is string {
  return typeof name === "string" && name.split(/[\\/]/).every((part) => part !== "" && part !== "..");
}

const exists = (path: string): boolean => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const remove = (path: string): void => fs.rmSync(path, { recursive: true, force: true });

function move(from: string, to: string): void {
  fs.mkdirSync(dirname(to), { recursive: true });
  fs.renameSync(from, to);
}

/** Undoes whatever part of a swap was done. Stopping it at any point and running it again is safe. */
function rollBack(staging: string): void {
  if (!exists(join(staging, JOURNAL))) return;
  const { leaving, arriving } = JSON.parse(fs.readFileSync(join(staging, JOURNAL), "utf8")) as Journal;
  const folder = dirname(staging);
  for (const name of arriving.filter(isInside).reverse()) {
    const [placed, staged] = [join(folder, name), join(staging, "new", name)];
    if (!exists(staged) && exists(placed)) move(placed, staged);
  }
  for (const name of leaving.filter(isInside).reverse()) {
    if (exists(join(staging, "old", name))) move(join(staging, "old", name), join(folder, name));
  }
  fs.unlinkSync(join(staging, JOURNAL));
}

/** Files on their way into `folder`. */
export class Staging {
  readonly #folder: string;
  readonly #path: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#path = join(folder, PREFIX + crypto.randomUUID().slice(0, 8));
    fs.mkdirSync(this.#path);
    unfinished.add(this.#path);
  }

  /** Writes one file through to the disk and returns its SHA-256. */
  async add({ name, content }: OutputFile): Promise<string> {
    const path = join(this.#path, "new", name);
    fs.mkdirSync(dirname(path), { recursive: true });
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    const hash = createHash("sha256");
    const handle = await open(path, "wx");
    try {
      for (const piece of bytes instanceof Uint8Array ? [bytes] : bytes) {
        for (let done = 0; done < piece.length; ) {
          const { bytesWritten } = await handle.write(piece, done, Math.min(piece.length - done, LARGEST_WRITE));
          hash.update(piece.subarray(done, done + bytesWritten));
          done += bytesWritten;
        }
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    return hash.digest("hex");
  }

  /** Puts one added file in its place, in one step. */
  replace(name: string): void {
    move(join(this.#path, "new", name), join(this.#folder, name));
  }

  /**
   * Takes away `stale` and the earlier versions of `arriving`, and only then brings in the new, so that the folder
   * never holds both. Being synchronous, it ends before any signal handler runs.
   */
  swap(arriving: string[], stale: string[]): void {
    const leaving = [...arriving, ...stale].filter((name) => exists(join(this.#folder, name))).reverse();
    const journal = join(this.#path, JOURNAL);
    fs.writeFileSync(`${journal}.part`, JSON.stringify({ version: 1, leaving, arriving } satisfies Journal));
    fs.renameSync(`${journal}.part`, journal);
    for (const name of leaving) move(join(this.#folder, name), join(this.#path, "old", name));
    for (const name of arriving) this.replace(name);
    fs.unlinkSync(journal);
  }

  /** Removes the hidden folder, first undoing a swap that did not finish. */
  close(): void {
    unfinished.delete(this.#path);
    rollBack(this.#path);
    remove(this.#path);
  }
}

/** For a process that is about to be stopped. */
export function discardUnfinished(): void {
  for (const path of unfinished) remove(path);
}

function bytesUnder(path: string): number {
  const found = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found?.size ?? 0;
  return fs.readdirSync(path).reduce((sum, name) => sum + bytesUnder(join(path, name)), 1);
}

/**
 * Restores what a killed run was replacing in `folder`. The function returned removes that run's remains: it is for
 * after the long work, by when a run that is only writing at the same time has finished or moved on.
 */
export function recover(folder: string): () => void {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const paths = names.filter((name) => name.startsWith(PREFIX)).map((name) => join(folder, name));
  paths.forEach(rollBack);
  const sizes = paths.map(bytesUnder);
  return () => paths.filter((path, i) => bytesUnder(path) === sizes[i]).forEach(remove);
}
