// Whether a file holds observations, and of which gas: the reader is given the first rows as each gas in turn.
import type { InputError } from "../../base/errors.ts";
import { SPECIES, SPECIES_NAMES, type SpeciesName } from "../../base/species.ts";
import { type TableOptions, tableKeys } from "../../io/config/observations.ts";
import { readSamples } from "../../io/observations/formats/recognise.ts";
import type { InputFile } from "../../platform/files.ts";
import { type Doubt, isRefusal, type Keys, quotedAfter, settle, tried } from "./questions.ts";
import type { Content } from "./types.ts";

const FIRST_ROWS = 20;

/** What a table may leave open. */
export const TABLE_DOUBTS: Doubt[] = [
  { key: "date_order", named: /Set observations\.date_order/, choices: quotedAfter(/--date-order/) },
  { key: "decimal_mark", named: /Set observations\.decimal_mark/, choices: [".", ","] },
  { key: "units", named: /Set observations\.units/, choices: ["ppm", "ppb", "mol/mol"] },
];
const SITE: Doubt = { key: "site", named: /set observations\.site /, choices: ["unnamed"] };

export function tableOptions(keys: Keys): TableOptions {
  return {
    dateOrder: tableKeys.date_order.parse(keys.date_order),
    decimalMark: tableKeys.decimal_mark.parse(keys.decimal_mark),
    units: tableKeys.units.parse(keys.units),
  };
}

async function readAs(
  file: InputFile,
  gas: SpeciesName,
  listed: string[],
): Promise<Content & { role: "observations" }> {
  const { result, entries } = await settle(file.name, [...TABLE_DOUBTS, SITE], {}, async (keys) => {
    const site = keys.site as string | undefined;
    const read = await readSamples(file, {
      ...tableOptions(keys),
      species: SPECIES[gas],
      site,
      isShared: false,
      listed,
    });
    let rows = 0;
    for (const _ of read.samples) if (++rows === FIRST_ROWS) break;
    return read;
  });
  const { format, headings = [] } = result;
  return { role: "observations", gases: [gas], format, headings, needsSite: entries.some(({ key }) => key === "site") };
}

/** Throws the reader's refusal where the file is no gas's. */
export async function recogniseObservations(file: InputFile, listed: string[]): Promise<Content> {
  const outcomes = [];
  for (const gas of SPECIES_NAMES) outcomes.push(await tried(() => readAs(file, gas, listed)));
  const read = outcomes.flatMap((outcome) => (isRefusal(outcome) ? [] : outcome));
  if (read.length > 0) return { ...read[0], gases: read.flatMap(({ gases }) => gases) };
  // A damaged file of methane is refused as CO2 only for its gas.
  throw (outcomes as InputError[]).find(({ message }) => !/while species is/.test(message)) ?? outcomes[0];
}
