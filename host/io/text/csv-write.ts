export type CsvCell = string | number | boolean | null;

/** What makes a spreadsheet take a cell for a formula. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

function formatCell(cell: CsvCell): string {
  if (cell === null || (typeof cell === "number" && !Number.isFinite(cell))) return "";
  if (typeof cell !== "string") return String(cell);
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^#/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * A table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe, so pass numbers as numbers:
 * they are written in full. null and NaN are empty cells.
 */
export function formatCsv(header: string[], rows: CsvCell[][]): string {
  return [header, ...rows].map((row) => `${row.map(formatCell).join(",")}\n`).join("");
}

/** Text as it was before `formatCsv` marked it as no formula. */
export function unmarkText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}
