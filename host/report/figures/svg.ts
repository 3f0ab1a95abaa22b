// What all figures share. A figure is a whole SVG document that needs no style sheet, font file or identifier.
import { type Content, type Markup, markup } from "../markup.ts";

/** Okabe and Ito's colours, which stay apart for colour-blind readers, and some greys. */
export const COLOURS = {
  ink: "#1c2430",
  muted: "#596474",
  rule: "#e3e7ec",
  prior: "#858d99",
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  orange: "#e69f00",
  sky: "#56b4e9",
  purple: "#cc79a7",
} as const;

/** The height that a title takes. */
export const TITLE_HEIGHT = 24;

/** An estimate, as there is no font to measure. */
export function textWidth(text: string, size = 11): number {
  return text.length * size * 0.56;
}

/** `text`, cut short with an ellipsis where it would pass `width`. */
export function shorten(text: string, width: number, size = 11): string {
  const most = Math.max(2, Math.floor(width / textWidth("x", size)));
  return text.length <= most ? text : `${text.slice(0, most - 1)}…`;
}

export function label(
  x: number,
  y: number,
  text: string,
  anchor: "start" | "middle" | "end" = "start",
  colour: string = COLOURS.muted,
): Markup {
  return markup`<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${colour}">${text}</text>`;
}

export function rule(x1: number, y1: number, x2: number, y2: number, colour: string = COLOURS.rule): Markup {
  return markup`<path d="M${x1} ${y1}L${x2} ${y2}" stroke="${colour}"/>`;
}

/** A whole figure. `note` stands at the right of the title. */
export function svgFigure(
  frame: { width: number; height: number; title: string; note?: string },
  body: Content,
): string {
  const { width, height, title, note = "" } = frame;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" aria-label="${note ? `${title}, ${note}` : title}" font-family="Helvetica, Arial, sans-serif" font-size="11"><rect width="${width}" height="${height}" fill="#fff"/><text x="2" y="15" font-size="13" font-weight="bold" fill="${COLOURS.ink}">${shorten(title, width - textWidth(note) - 8, 12)}</text>${note && label(width - 2, 15, note, "end")}${body}</svg>`
    .text;
}

export type Shape = "dot" | "ring" | "diamond" | "cross" | "square";

/** Marks of one shape and colour, as a single path. */
export function marks(shape: Shape, colour: string, points: [number, number][], radius = 3): Markup {
  const [r, d] = [radius, 2 * radius];
  const outline = ([x, y]: [number, number]) => {
    if (shape === "cross") return markup`M${x - r} ${y - r}l${d} ${d}m0 ${-d}l${-d} ${d}`;
    if (shape === "square") return markup`M${x - r} ${y - r}h${d}v${d}h${-d}z`;
    if (shape === "diamond")
      return markup`M${x - 1.3 * r} ${y}L${x} ${y - 1.3 * r} ${x + 1.3 * r} ${y} ${x} ${y + 1.3 * r}z`;
    return shape === "dot"
      ? markup`M${x} ${y}h0`
      : markup`M${x - r} ${y}a${r} ${r} 0 1 0 ${d} 0a${r} ${r} 0 1 0 ${-d} 0`;
  };
  const path = points.map(outline);
  if (shape === "square" || shape === "diamond") return markup`<path d="${path}" fill="${colour}"/>`;
  return markup`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${shape === "dot" ? d : 1.3}" stroke-linecap="round"/>`;
}

/** How a set of values is drawn: as marks of a shape, or else as a line. */
export interface Style {
  label: string;
  colour: string;
  shape?: Shape;
  /** An SVG dash array. */
  dash?: string;
}

export function line(path: Content, { colour, dash }: Style, width = 1.6): Markup {
  return markup`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round" stroke-linecap="round"${dash && markup` stroke-dasharray="${dash}"`}/>`;
}

export function band(path: Content, colour: string): Markup {
  return markup`<path d="${path}" fill="${colour}" fill-opacity="0.2"/>`;
}

/** A key that starts at `top` and wraps within `width`. */
export function legend(
  entries: (Style & { banded?: boolean })[],
  width: number,
  top: number,
): { body: Markup; bottom: number } {
  let [x, y] = [2, top + 8];
  const items = entries.map((entry) => {
    const key = entry.shape ? 10 : 18;
    const size = key + 4 + textWidth(entry.label, 10);
    if (x > 2 && x + size > width) [x, y] = [2, y + 15];
    const sample = entry.shape
      ? marks(entry.shape, entry.colour, [[x + 5, y]])
      : line(markup`M${x} ${y}h${key}`, entry);
    const item = [
      entry.banded && band(markup`M${x} ${y - 5}h${key}v10h${-key}z`, entry.colour),
      sample,
      label(x + key + 4, y + 4, entry.label),
    ];
    x += size + 12;
    return item;
  });
  return { body: markup`${items}`, bottom: y + 9 };
}
