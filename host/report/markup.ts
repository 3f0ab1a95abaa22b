/** HTML or SVG that is safe to place in a page as it is. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** What a template takes. Strings are text and get escaped; false, null and undefined leave nothing. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** Text made safe for an element or a quoted attribute, in HTML and in XML, which forbids most control characters. */
export function escapeText(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

function serialise(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "string") return escapeText(content);
  if (typeof content === "number") return String(Math.round(content * 100) / 100);
  return content ? content.map(serialise).join("") : "";
}

/** A template whose values are escaped, unless they are Markup. Numbers are coordinates, and keep two decimals. */
export function markup(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.reduce((text, next, i) => text + serialise(values[i - 1]) + next));
}
