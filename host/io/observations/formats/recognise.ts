import { InputError } from "../../../errors.ts";
import type { InputFile } from "../../../platform/files.ts";
import type { TableOptions } from "../../config/types.ts";
import { netcdfFormat, withNetcdf } from "../../netcdf/open.ts";
import { readBytes } from "../../text/bytes.ts";
import { decodeText } from "../../text/decode.ts";
import type { SampleFile } from "../types.ts";
import { readHeader } from "./header.ts";
import { icosText } from "./icos.ts";
import { readNative } from "./native.ts";
import { noaaText } from "./noaa.ts";
import { obspackNetcdf } from "./obspack-netcdf.ts";
import { scrippsText } from "./scripps.ts";
import { readObservationTable } from "./table.ts";
import { wdcggText } from "./wdcgg.ts";

/** Decompressed bytes as a file of their own. */
function unpackedFile(name: string, bytes: Uint8Array): InputFile {
  return {
    name,
    size: bytes.length,
    async read(offset, target) {
      if (offset + target.length > bytes.length) throw new InputError(`${name} ends early: copy or download it again`);
      target.set(bytes.subarray(offset, offset + target.length));
    },
  };
}

/** Opens an observation file in whichever format its content shows. */
export async function readSamples(file: InputFile, options: TableOptions): Promise<SampleFile> {
  const { name } = file;
  const head = new Uint8Array(Math.min(file.size, 8));
  await file.read(0, head);
  if (netcdfFormat(head)) return readNative(await withNetcdf(file, obspackNetcdf));
  const bytes = await readBytes(file);
  if (netcdfFormat(bytes)) return readNative(await withNetcdf(unpackedFile(name, bytes), obspackNetcdf));

  const decoded = decodeText(bytes, name, options.encoding);
  const header = readHeader(decoded.text, name);
  const native = icosText(header) ?? wdcggText(header) ?? noaaText(header) ?? scrippsText(decoded.text, name);
  if (native) return readNative(native);
  if (!header.next && ["header_lines", "number_of_header_lines", "header lines"].some(header.attribute)) {
    throw new InputError(`${name} ends inside its header. It is cut short: download it again`);
  }
  return readObservationTable(decoded, name, options);
}
