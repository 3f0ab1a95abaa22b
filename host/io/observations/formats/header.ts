// The header of "# key : value" lines that NOAA GML, ObsPack, WDCGG and ICOS files open with.
import type { Row } from "../../text/cells.ts";
import { type Line, linesOf } from "../../text/decode.ts";
import type { Position } from "../types.ts";
import { headerNumber } from "./native.ts";

/** A header's value under a key in lower case, such as "site_code" or "value:units". */
export type Attribute = (key: string) => string | undefined;

export interface CommentHeader {
  name: string;
  attribute: Attribute;
  /** The last comment, without its #. It names the columns in some formats. */
  last: string;
  /** The first line that is no comment. It names the columns in the others. */
  next?: Line;
  /** The rows from line `first` on, by default all below the comments. */
  rows(separator: string | RegExp, first?: number): Iterable<Row>;
}

const COMMENT = /^\s*(?:#|```)/;

export function readHeader(text: string, name: string): CommentHeader {
  const attributes = new Map<string, string>();
  let last = "";
  let next: Line | undefined;
  for (const line of linesOf(text, name)) {
    if (!COMMENT.test(line.text)) {
      next = line;
      break;
    }
    last = line.text.trim().slice(1).trim();
    const colon = last.search(/:(?:\s|$)/);
    const key = last.slice(0, colon).trim().toLowerCase();
    if (colon > 0 && attributes.size < 10_000 && !attributes.get(key))
      attributes.set(key, last.slice(colon + 1).trim());
  }
  function* rows(separator: string | RegExp, first = 1): Generator<Row> {
    for (const { line, text: content } of linesOf(text, name, first)) {
      if (!COMMENT.test(content)) yield { line, cells: content.trim().split(separator) };
    }
  }
  return { name, attribute: (key) => attributes.get(key) || undefined, last, next, rows };
}

/** Column names in lower case, each under the name that `renamed` has for it. */
export function columnsOf(line: string, separator: string | RegExp, renamed: Record<string, string>): string[] {
  const names = new Map(Object.entries(renamed));
  const written = line.trim().toLowerCase().split(separator);
  return written.map((column) => names.get(column.trim()) ?? column.trim());
}

/** The site's position under the keys that NOAA GML, ObsPack and WDCGG share. */
export function sitePosition(attribute: Attribute): Position {
  const [lat, lon, altitude] = ["latitude", "longitude", "elevation"].map((key) =>
    headerNumber(attribute(`site_${key}`)),
  );
  return { lat, lon, altitude };
}

export function isMoving(attribute: Attribute): boolean {
  return /mobile|aircraft|ship|aircore/i.test(`${attribute("dataset_platform")} ${attribute("dataset_project")}`);
}
