import { continentAt } from "../../geo/continents.ts";
import { globalGrid } from "../../geo/grid.ts";
import { CONTINENTS, OCEANS } from "../../geo/region-names.ts";
import { coverage } from "../../geo/surface.ts";
import type { Surface } from "../../geo/types.ts";
import { regionLabel } from "../wording.ts";
import { underCoastlines } from "./base-map.ts";
import { BLANK, cellPaths } from "./flux-map.ts";
import type { MapView } from "./projection.ts";
import { COLOURS, legend, svgFigure } from "./svg.ts";

const FILLS = [
  COLOURS.orange,
  COLOURS.green,
  COLOURS.purple,
  "#f0e442",
  COLOURS.vermilion,
  "#a9d3ee",
  "#e1f0f9",
  "#7fb2d6",
];

/** The paper's five continental and three ocean regions. */
export function regionMap(view: MapView, surface: Surface): string {
  const grid = globalGrid(360, 180);
  const { land, ocean } = coverage(grid, surface);
  const classes = new Uint8Array(land.length).map((_, cell) => {
    const [lat, lon] = [Math.floor(cell / 360) - 89.5, (cell % 360) - 179.5];
    if (ocean[cell] > 0.5) return CONTINENTS.length + (lat > 30 ? 0 : lat > -30 ? 1 : 2);
    return land[cell] > 0.25 ? CONTINENTS.indexOf(continentAt(lat, lon)) : BLANK;
  });
  const entries = [...CONTINENTS, ...OCEANS].map((name, k) => ({
    label: regionLabel(name),
    colour: FILLS[k],
    shape: "square" as const,
  }));
  const key = legend(entries, view.width, view.bottom + 6);
  return svgFigure({ width: view.width, height: key.bottom, title: "Regions" }, [
    underCoastlines(view, cellPaths(view, grid, classes, FILLS)),
    key.body,
  ]);
}
