// The script inside every report. It makes each figure's control work, and adds its buttons for saving.
import { drawFrame, type MapData } from "../document/map-data.ts";
import { saveControls } from "./save-controls.ts";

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

for (const figure of document.querySelectorAll("figure")) {
  const controls = figure.querySelector<HTMLElement>(".controls");
  if (!controls) continue;
  const control = controls.querySelector<Control>("[data-choose]");
  const json = figure.querySelector("[data-maps]")?.textContent;
  const maps: MapData | undefined = json ? JSON.parse(json) : undefined;
  control?.addEventListener("input", () => show(figure, control, maps));
  if (figure.querySelector("svg")) controls.append(saveControls(figure));
  controls.hidden = controls.childElementCount === 0;
}
