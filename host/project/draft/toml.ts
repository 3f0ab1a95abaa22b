// A draft as the text of a configuration.
import { OPEN_MARK } from "../../io/config/toml.ts";
import type { Files } from "../../platform/files.ts";
import { patternsOf } from "./patterns.ts";
import { type Draft, type Entry, type FileUse, LEAVE_OUT, type Question, type Value } from "./types.ts";

const PATH_KEYS = ["file", "files", "sites", "winds", "jacobian"];
const WIDTH = 116;
/** The most files left out that the configuration lists. */
const MOST_LISTED = 20;

const HEAD = `# A fluxfield project, drafted from its files. Paths are relative to this file.
#   fluxfield check fluxfield.toml
#   fluxfield invert fluxfield.toml --out run`;

/** As TOML has it. */
export function formatValue(value: Value): string {
  if (!Array.isArray(value)) return JSON.stringify(value).replaceAll("\x7f", "\\u007f");
  return `[${value.map(formatValue).join(", ")}]`;
}

/** A file's name or text may hold a line break, which must not end a comment. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\s]+/gu, " ");

function commentLines(text: string | undefined): string[] {
  const lines = text
    ? oneLine(`${text}${/[.?]$/.test(text) ? "" : "."}`).match(new RegExp(`\\S.{0,${WIDTH}}(?= |$)|\\S+`, "g"))
    : [];
  return (lines ?? []).map((line) => `# ${line}`);
}

/** "a.nc and 3 more: winds". A reader's reason names its file itself. */
export function describeUse({ paths, text }: FileUse): string {
  if (paths.length === 1 && text.includes(paths[0])) return text;
  return `${paths[0]}${paths.length > 1 ? ` and ${paths.length - 1} more` : ""}: ${text}`;
}

/**
 * An open question is a comment above a line whose value is the mark, which `parseConfig` refuses. `pathFor` turns a
 * path of `files` into one from the configuration's folder.
 */
export async function formatDraft(
  files: Files,
  { sections, uses }: Draft,
  pathFor: (path: string) => string = String,
): Promise<string> {
  async function written(key: string, value: Value): Promise<string> {
    if (!PATH_KEYS.includes(key)) return formatValue(value);
    const paths = (await patternsOf(files, [value].flat() as string[])).map(pathFor);
    if (paths.length === 1 && key !== "files" && key !== "winds") return formatValue(paths[0]);
    const line = formatValue(paths);
    return line.length <= WIDTH ? line : `[\n${paths.map((path) => `  ${formatValue(path)},\n`).join("")}]`;
  }
  async function hint(key: string, { choices, isFree }: Question): Promise<string> {
    const values = await Promise.all(choices.filter((one) => one !== LEAVE_OUT).map((one) => written(key, one)));
    const free = isFree ? [values.length > 0 ? "other text in quotes" : "text in quotes"] : [];
    return oneLine([...values, ...free].join(" or ") + (choices.includes(LEAVE_OUT) ? ", or delete this block" : ""));
  }
  async function linesOf({ key, forFile, value, question, comment }: Entry): Promise<string[]> {
    const name = forFile ? `${key}.${formatValue(pathFor(forFile))}` : key;
    if (question) return [...commentLines(question.text), `${name} = ${OPEN_MARK}  # ${await hint(key, question)}`];
    return [...commentLines(comment), `${name} = ${await written(key, value as Value)}`];
  }
  const blocks = await Promise.all(
    sections.map(async ({ name, isListed, comment, entries }) => [
      ...commentLines(comment),
      name ? (isListed ? `[[${name}]]` : `[${name}]`) : HEAD,
      ...(await Promise.all(entries.map(linesOf))).flat(),
    ]),
  );
  const unused = uses.filter(({ isUsed }) => !isUsed).slice(0, MOST_LISTED);
  if (unused.length > 0) blocks.push(unused.flatMap((one) => commentLines(`Left out: ${describeUse(one)}`)));
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
