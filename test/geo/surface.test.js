import "../support/setup.js";
import { geoArea } from "d3-geo";
import { feature } from "topojson-client";
import { test } from "uvu";
import * as assert from "uvu/assert";
import atlas from "world-atlas/countries-50m.json" with { type: "json" };
import { cellAreas, globalGrid } from "../../host/geo/grid.ts";
import { naturalEarth } from "../../host/geo/natural-earth.ts";
import { countryRegions } from "../../host/geo/regions.ts";
import { coverage } from "../../host/geo/surface.ts";
import { assertClose } from "../support/close.js";
import { boxGrid, cellAt } from "../support/grids.js";

const earth = await naturalEarth();
const { features } = feature(atlas, atlas.objects.countries);
const polygonArea = (...names) =>
  features
    .filter(({ properties }) => names.length === 0 || names.includes(properties.name))
    .reduce((sum, country) => sum + geoArea(country), 0);
const steradians = (grid, shares) =>
  cellAreas(grid).reduce((sum, area, cell) => sum + area * shares[cell], 0) / 6371e3 ** 2;

test("the rasterised land and ice have the areas of their spherical polygons", () => {
  assertClose(steradians(earth.grid, earth.land) / polygonArea(), 1, 5e-4);
  assertClose(steradians(earth.grid, earth.ice) / polygonArea("Greenland", "Antarctica"), 1, 1e-3);
});

test("the poles, both sides of the antimeridian and inland borders have the right surface", () => {
  const shares = coverage(earth.grid, earth);
  const places = {
    ice: [
      [-89.9, 10],
      [-87, 179.9],
      [-87, -179.9],
      [73, -40],
    ],
    land: [
      [67, 179.9],
      [67, -179.9],
      [49, -105],
      [22, 25],
    ],
    ocean: [
      [89.9, 0],
      [0, 179.9],
      [0, -179.9],
      [-75, -179.9],
      [42, 50.5],
    ],
  };
  for (const [kind, list] of Object.entries(places)) {
    for (const [lat, lon] of list)
      assert.is(shares[kind][cellAt(earth.grid, lat, lon)], 1, `${kind} at ${lat}, ${lon}`);
  }
});

test("coverage keeps the land's area on any grid, in either longitude convention", () => {
  for (const grid of [globalGrid(7, 5), boxGrid([-2.5, 357.5], [-90, 90], 72, 47)]) {
    const { land, ocean, ice } = coverage(grid, earth);
    assertClose(steradians(grid, land) + steradians(grid, ice), steradians(earth.grid, earth.land), 1e-9);
    assert.ok(land.every((share, cell) => share >= 0 && Math.abs(share + ocean[cell] + ice[cell] - 1) < 1e-14));
  }
});

test("what a regional surface leaves out is ocean", () => {
  const surface = { grid: boxGrid([350, 370], [0, 30], 1, 1), land: Float64Array.of(0.8) };
  // Each cell has half its longitudes and, by area, half its latitudes in the surface.
  assertClose(coverage(boxGrid([-20, 20], [0, 90], 2, 1), surface).land, [0.2, 0.2], 1e-12);
});

test("countries' shares of the land add up to their polygons' areas", async () => {
  const grid = globalGrid(36, 24);
  const { land } = coverage(grid, earth);
  const names = ["Russia", "France", "Fiji", "Canada", "Lesotho"];
  (await countryRegions(grid, earth, names)).forEach((region, i) => {
    assert.is(region.name, `country-${names[i].toLowerCase()}`);
    const area = steradians(
      grid,
      land.map((share, cell) => share * region.land[cell]),
    );
    assertClose(area / polygonArea(names[i]), 1, 0.01, names[i]);
  });
});

test.run();
