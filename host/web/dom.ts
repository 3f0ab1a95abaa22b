import { type Content, markup } from "../report/markup.ts";

/** An element of index.html. */
export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Fills an element. Strings in `content` stay text. */
export function render(target: HTMLElement, content: Content): void {
  target.innerHTML = markup`${content}`.text;
}

export function fillMenu(menu: HTMLSelectElement, choices: [value: string, label: string][], chosen?: string): void {
  menu.replaceChildren(...choices.map(([value, label]) => new Option(label, value, false, value === chosen)));
}
