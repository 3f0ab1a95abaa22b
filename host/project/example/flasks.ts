// NOAA's archive of flask records: a gzipped tar with an event file and a file of monthly means for each site.
import { InputError } from "../../base/errors.ts";
import { readBytes } from "../../io/text/bytes.ts";
import type { InputFile } from "../../platform/files.ts";
import { baseName } from "../../platform/paths.ts";

export interface FlaskFile {
  name: string;
  site: string;
  content: Uint8Array;
}

const BLOCK = 512;
/** The stations, and the Pacific ships. An inversion has no place for the other ships. */
const WANTED = /^co2_(?:([a-z\d]+)_surface|(poc)_shipboard)-flask_\d+_ccgg_event\.txt$/;

const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** The ordinary files of a tar archive, without their folders. A block with no name ends it. */
function* tarEntries(bytes: Uint8Array, archive: string): Generator<{ name: string; content: Uint8Array }> {
  for (let at = 0; bytes[at] !== 0; ) {
    const field = (start: number, length: number): string =>
      decode(bytes.subarray(at + start, at + start + length)).split("\0")[0];
    const size = /^ *[0-7]+ *$/.test(field(124, 12)) ? Number.parseInt(field(124, 12), 8) : Number.NaN;
    const end = at + BLOCK + size;
    if (!(end <= bytes.length)) throw new InputError(`${archive} is not a whole tar archive`);
    const isFile = ["", "0"].includes(field(156, 1));
    if (isFile) yield { name: baseName(field(0, 100)), content: bytes.subarray(at + BLOCK, end) };
    at = BLOCK * Math.ceil(end / BLOCK);
  }
}

/** The event files that an inversion can use. A browser may have gunzipped the archive. */
export async function unpackFlasks(archive: InputFile): Promise<FlaskFile[]> {
  const found = new Map<string, FlaskFile>();
  for (const { name, content } of tarEntries(await readBytes(archive), archive.name)) {
    const [, station, ship] = WANTED.exec(name) ?? [];
    if (station ?? ship) found.set(name, { name, site: station ?? ship, content });
  }
  if (found.size > 0) return [...found.values()];
  throw new InputError(`${archive.name} holds no file like co2_mlo_surface-flask_1_ccgg_event.txt`);
}

/** What the files' headers say under `key`, such as "dataset_citation": each text once. */
export function headerTexts(flasks: FlaskFile[], key: string): string[] {
  const pattern = new RegExp(`^# *${key} *: *(\\S.*)`, "m");
  const texts = flasks.flatMap(({ content }) => pattern.exec(decode(content.subarray(0, 1 << 15)))?.[1] ?? []);
  return [...new Set(texts.map((text) => text.replace(/\s+/g, " ").trim()))];
}
