import type { TransportCheck } from "../check.ts";
import { type Diagnostic, meetsTarget } from "./targets.ts";

function shown(value: number | undefined, small: boolean): string {
  if (value === undefined) return "";
  return small && value !== 0 ? value.toExponential(1) : value.toFixed(2);
}

function cellsOf(diagnostic: Diagnostic): string[] {
  const { name, value, missing, observed, target } = diagnostic;
  const isError = target?.low === 0;
  const number = (own: number | undefined): string =>
    isError && target.high >= 0.01 && own !== undefined ? `${(100 * own).toFixed(1)}%` : shown(own, isError);
  const range =
    target && (isError ? `at most ${number(target.high)}` : `${number(target.low)} to ${number(target.high)}`);
  const met = meetsTarget(diagnostic);
  return [
    name,
    number(value) || "-",
    number(observed),
    range ?? "",
    missing ?? (met === undefined ? "" : met ? "met" : "MISSED"),
  ];
}

/** A check as a table for a terminal. */
export function formatTransportCheck({ description, fossil, diagnostics }: TransportCheck): string {
  const header = ["", "model", "observed", "target", ""];
  const rows = diagnostics.map(cellsOf);
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (row: string[]): string =>
    `  ${row.map((cell, column) => (column === 1 || column === 2 ? cell.padStart(widths[column]) : cell.padEnd(widths[column]))).join("  ")}`.trimEnd();
  const body = diagnostics.flatMap(({ group }, i) => [
    ...(group === diagnostics[i - 1]?.group ? [] : [group]),
    line(rows[i]),
  ]);
  const judged = diagnostics.map(meetsTarget).filter((met) => met !== undefined);
  const unmeasured = diagnostics.filter(({ missing }) => missing).length;
  return [
    // A file's own words must not be able to move the cursor.
    `Transport: ${description.replace(/\p{Cc}/gu, "?")}`,
    `Fossil tracer: ${fossil === "prior" ? "the fossil prior's mean pattern" : "a rough built-in pattern"}`,
    "",
    line(header),
    ...body,
    "",
    `${judged.filter(Boolean).length} of ${judged.length} targets met${unmeasured > 0 ? `; ${unmeasured} not measured` : ""}`,
    "",
  ].join("\n");
}
