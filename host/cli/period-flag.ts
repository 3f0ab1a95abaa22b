import { InputError } from "../base/errors.ts";
import type { Period } from "../base/month.ts";
import { typedPeriod } from "../io/config/values.ts";

/** "FROM/TO", each a year or a month. One alone is both. `sample` shows the form in a refusal. */
export function parsePeriod(text: string, flag: string, sample: string): Period {
  const [first, last = first, ...rest] = text.split("/");
  const { start, end } = typedPeriod(first, last);
  if (start !== undefined && end !== undefined && rest.length === 0) return { start, end };
  throw new InputError(`${flag} is "${text}": give the first and last month or year, as in ${sample}`);
}
