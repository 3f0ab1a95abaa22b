// The kinds of value that keys take. Each message completes "<key> ...".
import { z } from "zod";
import { monthOf, type Period } from "../../base/month.ts";
import { parseDate } from "../text/dates.ts";

export const text = z.string("must be text in quotes").trim().min(1, "must not be empty");
export const flag = z.boolean("must be true or false, without quotes");
export const number = z.number("must be a finite number, without quotes");
export const positive = number.positive("must be greater than 0");

/** In double quotes, TOML reads the `\n` of "data\noaa" as a line break. */
export const path = z
  .string("must be a path in quotes")
  .regex(/^\P{Cc}*$/u, "has a backslash that TOML reads as an escape: write the path with / or in 'single quotes'")
  .pipe(text);

export function integer(low: number, high: number) {
  const message = `must be a whole number from ${low} to ${high}, without quotes`;
  return z.number(message).int(message).min(low, message).max(high, message);
}

/** One of `choices`, in any letter case. `aliases` maps other lower-case spellings to them. */
export function choice<const T extends string>(choices: readonly T[], aliases: Record<string, T> = {}) {
  const spellings = new Map([
    ...choices.map((name) => [name.toLowerCase(), name] as const),
    ...Object.entries(aliases),
  ]);
  return z.preprocess(
    (value) => (typeof value === "string" && spellings.get(value.normalize("NFKC").trim().toLowerCase())) || value,
    z.enum(choices, `must be one of ${choices.map((name) => `"${name}"`).join(", ")}`),
  );
}

/** A list, for which one item alone may stand. */
export function list<T extends z.ZodType>(item: T, least = 0) {
  return z.preprocess(
    (value) => (Array.isArray(value) || value === undefined ? value : [value]),
    z.array(item).min(least, "must not be empty"),
  );
}

/** A table that takes no other keys. An unknown key's message is the list of known ones. */
export function table<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? keys : `must be a table with the keys ${keys}`),
  });
}

/** A month in any spelling that has one reading. A year alone stands for its `calendarMonth`. */
export function month(calendarMonth: number) {
  return z.unknown().transform((value, context) => {
    const written = value instanceof Date ? value.toISOString() : typeof value === "object" ? "" : String(value).trim();
    if (/^[12]\d{3}$/.test(written)) return monthOf(Number(written), calendarMonth);
    // As a number, 1995.10 cannot be told from 1995.1.
    const orders = typeof value === "number" && !Number.isInteger(value) ? [] : (["dmy", "mdy"] as const);
    const months = new Set(orders.map((order) => parseDate(written, order)?.month).filter((m) => m !== undefined));
    if (months.size === 1) return [...months][0];
    const cause = months.size > 1 ? "could be day first or month first: write it" : "must be a month,";
    context.issues.push({ code: "custom", input: value, message: `${cause} like "1995-01"` });
    return z.NEVER;
  });
}

/** From the start of one typed year or month to the end of another. An end that is neither is left out. */
export function typedPeriod(first: string, last: string): Partial<Period> {
  return { start: month(1).safeParse(first).data, end: month(12).safeParse(last).data };
}
