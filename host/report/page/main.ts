// The script inside every report. It makes each figure's control work, and adds its buttons for saving.
import { drawFrame, type MapData } from "../document/map-data.ts";
import { saveFigure } from "./save.ts";

type Control = HTMLInputElement | HTMLSelectElement;

function show(figure: HTMLElement, control: Control, maps: MapData | undefined): void {
  const chosen = Number(control.value);
  figure.querySelectorAll<HTMLElement>("[data-choice]").forEach((choice, i) => {
    choice.hidden = i !== chosen;
  });
  const panels = figure.querySelector(".panels");
  if (!maps || !panels) return;
  panels.innerHTML = drawFrame(maps, chosen).join("");
  const output = figure.querySelector("output");
  if (!output) return;
  output.textContent = maps.frames[chosen].label;
  control.setAttribute("aria-valuetext", output.textContent);
}

function fileName(figure: HTMLElement): string {
  const words = [...figure.querySelectorAll("h3, option:checked, output")].map((element) => element.textContent);
  return words
    .join(" ")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
}

function saveButtons(figure: HTMLElement): HTMLElement {
  const group = document.createElement("span");
  group.className = "save";
  for (const format of ["svg", "png"] as const) {
    const button = group.appendChild(document.createElement("button"));
    button.textContent = `Save ${format.toUpperCase()}`;
    button.setAttribute("aria-label", `${button.textContent}: ${figure.querySelector("h3")?.textContent}`);
    button.addEventListener("click", () => {
      const shown = [...figure.querySelectorAll("svg")].filter((svg) => svg.getClientRects().length > 0);
      saveFigure(shown, format, fileName(figure)).catch((error: Error) =>
        alert(`Cannot save the figure: ${error.message}`),
      );
    });
  }
  return group;
}

for (const figure of document.querySelectorAll("figure")) {
  const controls = figure.querySelector<HTMLElement>(".controls");
  if (!controls) continue;
  const control = controls.querySelector<Control>("[data-choose]");
  const json = figure.querySelector("[data-maps]")?.textContent;
  const maps: MapData | undefined = json ? JSON.parse(json) : undefined;
  control?.addEventListener("input", () => show(figure, control, maps));
  if (figure.querySelector("svg")) controls.append(saveButtons(figure));
  controls.hidden = controls.childElementCount === 0;
}
