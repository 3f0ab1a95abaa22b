// TOML text to plain data, and the line that each key stands on.
import { parse, TomlError } from "smol-toml";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/words.ts";
import type { Config } from "./types.ts";

/** No key lies deeper than this, so the schema refuses whatever does. */
const DEEPEST_KEY = 8;
/** Characters. No section's name is near this. */
const LONGEST_HEADING = 200;

/** The value of a line that `init` leaves for the user. It is no TOML, so no configuration that runs can hold it. */
export const OPEN_MARK = "???";
const OPEN_LINE = /^\s*((?:[\w.-]|"(?:[^"\\]|\\.)*")+)\s*=\s*\?\?\?\s*(?:#\s*(.*?))?\s*$/;

/** What a line that does not parse most often lacks. */
const MENDS: [RegExp, string][] = [
  [/[“”‘’„]/, 'Use straight quotes ("), not curly ones'],
  [/"[^"]*\\/, "Write the path with / or in 'single quotes'"],
  [/=\s*\d{4}[-/]\d\d?\s*(?:#|$)/, 'Put the month in quotes, like "1995-01"'],
  [/=\s*-?\d+,\d/, "Write numbers with a decimal point"],
  [/=\s*(?:True|TRUE|False|FALSE)\b/, "Write true and false in lower case"],
  [/=\s*\[?\s*(?!true|false)[a-z]/i, "Put text in quotes"],
  [/^[^=[]*$/, "A line is a [section], a key = value, or a comment that starts with #"],
];

/** "file, line 12" for a dotted key such as "prior.0.units": its own line, or that of the table that holds it. */
export function placeOf(config: Pick<Config, "path" | "lines">, key: string): string {
  for (const parts = key.split("."); parts.length > 0; parts.pop()) {
    const line = config.lines[parts.join(".")];
    if (typeof line === "number") return `${config.path}, line ${line}`;
  }
  return config.path;
}

function foldKey(key: string): string {
  return key.trim().toLowerCase();
}

/** The parser keeps no positions, so the lines of headings and of `key =` are found by looking. */
function keyLines(lines: string[]): Record<string, number> {
  const found = new Map<string, number>();
  const repeats = new Map<string, number>();
  const dotted = (key: string) => key.replace(/["']/g, "").split(".").map(foldKey).join(".");
  let section = "";
  lines.forEach((line, i) => {
    const heading = /^(\[\[?)([^[\]=,]+)\]/.exec(line.trim());
    const key = /^([^#=[{]+)=/.exec(line)?.[1];
    if (heading) {
      // The name is repeated for each key below it. The schema refuses a long one by its first part.
      section = dotted(heading[2]);
      if (section.length > LONGEST_HEADING) section = section.slice(0, LONGEST_HEADING).split(".")[0];
      if (!found.has(section)) found.set(section, i + 1);
      if (heading[1] === "[") return;
      repeats.set(section, (repeats.get(section) ?? -1) + 1);
      section += `.${repeats.get(section)}`;
      found.set(section, i + 1);
    } else if (key) {
      found.set(section ? `${section}.${dotted(key)}` : dotted(key), i + 1);
    }
  });
  return Object.fromEntries(found);
}

/** The same data with its keys in lower case. */
function foldKeys(value: unknown, path: string, depth = 0): unknown {
  if (depth > DEEPEST_KEY) return value;
  if (Array.isArray(value)) return value.map((item) => foldKeys(item, path, depth + 1));
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  const folded = new Map<string, unknown>();
  for (const [key, item] of Object.entries(value)) {
    if (folded.has(foldKey(key))) throw new InputError(`${path}: the key ${quote(key)} is given twice. Keep one`);
    folded.set(foldKey(key), foldKeys(item, path, depth + 1));
  }
  return Object.fromEntries(folded);
}

/** Undoes what copying from a page adds: a code fence, and unusual spaces outside quotes. */
function unpasted(text: string): string {
  return text
    .replace(/^```.*/gm, "")
    .replace(/"[^"\n]*"|'[^'\n]*'|([\p{Zs}\u200b])/gu, (match, space) => (space ? " " : match));
}

/** The lines, from 1, that still hold the mark. */
export function openLines(text: string): number[] {
  return text.split("\n").flatMap((line, i) => (line.includes(OPEN_MARK) && OPEN_LINE.test(line) ? i + 1 : []));
}

/** The refusal of a marked line, with the choices in its comment. */
function unanswered(text: string, line: number, path: string): InputError {
  const [, key, choices = "a value"] = OPEN_LINE.exec(text.split("\n")[line - 1]) as string[];
  const others = openLines(text).filter((other) => other !== line);
  const more =
    others.length > 0 ? `. Also open: line${others.length > 1 ? "s" : ""} ${others.slice(0, 20).join(", ")}` : "";
  return new InputError(
    `${path}, line ${line}: the question above ${key.slice(0, 200)} is not answered. Replace ${OPEN_MARK} with ${choices.slice(0, 300)}${more}`,
  );
}

export function parseToml(written: string, path: string): { data: unknown; lines: Config["lines"] } {
  const text = unpasted(written);
  const lines = text.split("\n");
  try {
    return { data: foldKeys(parse(text), path), lines: keyLines(lines) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    if (openLines(text).includes(error.line)) throw unanswered(text, error.line, path);
    const line = lines[error.line - 1]?.trim().slice(0, 200) ?? "";
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const mend = MENDS.find(([pattern]) => pattern.test(line))?.[1] ?? "Correct the line";
    throw new InputError(`${path}, line ${error.line}: ${quote(line)} is not valid TOML (${cause}). ${mend}`);
  }
}
