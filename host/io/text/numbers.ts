// Numbers and coordinates as people and spreadsheets write them.

export type DecimalMark = "." | ",";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const BLANK = /^(?:|[-–—?]|--|\.|[+-]?nan|na|n\.a\.|n\/a|#n\/a|#nv|<na>|nd|null|none|missing)$/i;

/** A cell that says that there is no value. */
export function isBlank(cell: string): boolean {
  return BLANK.test(cell);
}

/** The usual stand-ins for no value: -99.99, -999, -9999.9, -1e34, NetCDF's 9.97e36. NaN too. */
export function isFill(value: number): boolean {
  if (value > -99 && value < 1e20) return false;
  return !(Math.abs(value) < 1e20) || /^-(?:99\.9|9{3,}(?:\.9|$))/.test(String(value));
}

/** A number in the notation of programs, and NaN for all else. `Number` would also take "", "0x10" and "Infinity". */
export function plainNumber(text: string): number {
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}

/** The mark that most of these cells use, where any has one. */
export function decimalMarkOf(cells: Iterable<string>): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) lead += Math.sign(cell.lastIndexOf(",") - cell.lastIndexOf("."));
  if (lead === 0) return undefined;
  return lead > 0 ? "," : ".";
}

/** Whether a number could be thousands or a fraction, as 3,397 could. */
export function looksGrouped(cell: string): boolean {
  return /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
}

/** Full-width digits, typographic minus signs and a spreadsheet's text apostrophe, as plain characters. */
function tidy(cell: string): string {
  return cell
    .normalize("NFKC")
    .replace(/[−–‐‑]/g, "-")
    .replace(/^'/, "")
    .trim();
}

/**
 * A number, or NaN. With `mark`, the other mark groups thousands where it can. Without it, as for a quantity that never
 * reaches a thousand, either mark is the decimal one.
 */
export function parseNumber(cell: string, mark?: DecimalMark): number {
  if (mark !== "," && PLAIN.test(cell)) return Number(cell);
  const text = tidy(cell);
  const grouped = /^([+-]?[1-9]\d{0,2}(?:([ '’.,])\d{3})(?:\2\d{3})*)([.,]\d+)?$/.exec(text);
  const isGroup = grouped && mark && grouped[2] !== mark;
  return plainNumber((isGroup ? grouped[1].replaceAll(grouped[2], "") + (grouped[3] ?? "") : text).replace(",", "."));
}

const ANGLE =
  /^([nsew])?\s?([+-])?([\d.,]+)(?:\s?(?:[°o]|deg(?:rees)?)(?:\s?([\d.,]+)\s?['′’](?:\s?([\d.,]+)\s?(?:["”]|′′|''))?)?)?\s?([nsew])?$/;

/** Degrees north or east from "-2.54", "155.6°W", "19°32'10\"N" or "-2.54 E", or NaN. `letters` is "ns" or "ew". */
export function parseAngle(cell: string, letters: "ns" | "ew"): number {
  const plain = parseNumber(cell);
  const parts = Number.isNaN(plain) && ANGLE.exec(tidy(cell).toLowerCase().replace(/\s+/g, " "));
  if (!parts) return plain;
  const [, before, sign, degrees, minutes = "0", seconds = "0", after] = parts;
  const letter = before ?? after ?? letters[0];
  if (!letters.includes(letter) || (before && after)) return Number.NaN;
  const size = parseNumber(degrees) + parseNumber(minutes) / 60 + parseNumber(seconds) / 3600;
  return sign === "-" || letter === letters[1] ? -size : size;
}
