import "../support/setup.js";
import { geoEqualEarth } from "d3-geo";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { globalGrid } from "../../host/geo/grid.ts";
import { average, parsePeriod, seasonSpans } from "../../host/report/averages.ts";
import { colourScale } from "../../host/report/figures/colour-scale.ts";
import { BLANK, classify } from "../../host/report/figures/flux-map.ts";
import { mapView } from "../../host/report/figures/map-view.ts";
import { project } from "../../host/report/figures/projection.ts";
import { runningMean } from "../../host/report/figures/region-series.ts";
import { timeChart } from "../../host/report/figures/time-chart.ts";
import { markup } from "../../host/report/markup.ts";
import { fixed, significant } from "../../host/report/wording.ts";
import { assertClose } from "../support/close.js";
import { boxGrid } from "../support/grids.js";

test("places land where d3 draws the coastlines, for the world and for a region across the antimeridian", async () => {
  for (const grid of [globalGrid(6, 4), boxGrid([160, 200], [-50, -20], 4, 3)]) {
    const view = await mapView(500, grid);
    const projection = geoEqualEarth().rotate([-view.centre, 0]).scale(view.scale).translate(view.translate);
    for (const place of [
      [161, -21],
      [-161, -49],
      [199, -30],
    ]) {
      const [x, y] = project(view, ...place);
      assertClose([x, y], projection(place), 1e-9);
      assert.ok(x > 0 && x < 500 && y > 0 && y < view.bottom);
    }
  }
});

test("a diverging scale is centred on zero and is not stretched by one extreme cell", () => {
  const values = Float64Array.from({ length: 1000 }, (_, i) => (i === 0 ? 500 : i % 2 ? 0.37 : -0.2));
  const scale = colourScale("land", [values], "");
  assert.equal([scale.low, scale.high, scale.open], [-0.4, 0.4, true]);
  assert.equal([...classify([-9, -0.01, 0.01, 9, NaN], scale)], [0, 10, 10, 20, BLANK]);
});

test("a cell without the surface is blank only where that hides no flux", () => {
  const scale = colourScale("land", [[1]], "");
  assert.equal([...classify([0, 0, 1], scale, [0, 1, 0])], [BLANK, 10, 20]);
});

test("seasons start in December, and sds are averaged as a root mean square", () => {
  const period = parsePeriod("1995-02/1995-12");
  assert.equal(seasonSpans(period)[0].months, [1995 * 12 + 1, 1995 * 12 + 11]);
  const field = Float64Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7);
  assertClose(average(field, period, seasonSpans(period)[0].months), [4], 0);
  assertClose(average(field, period, seasonSpans(period)[0].months, "rms"), [5], 0);
});

test("a running mean removes a seasonal cycle and keeps a trend in place", () => {
  const points = Array.from({ length: 30 }, (_, t) => ({ time: t / 12, value: t / 12 + Math.sin((Math.PI * t) / 6) }));
  const means = runningMean(points);
  assert.is(means.length, 19);
  assertClose(
    means.map(({ value }) => value),
    means.map(({ time }) => time),
    1e-14,
  );
});

test("a line breaks at a gap and at a value that is not finite", () => {
  const points = [0, 1, 3, 4, 5, 6, 7].map((t) => ({ time: 1995 + t / 12, value: t === 5 ? NaN : t }));
  const svg = timeChart([{ label: "a", colour: "#123456", points }], parsePeriod("1995"), { title: "t", width: 400 });
  assert.is(svg.match(/d="([^"]*)" fill="none" stroke="#123456"/)[1].match(/M/g).length, 3);
  assert.not.match(svg, "NaN");
});

test("numbers keep their digits and never read as minus zero", () => {
  assert.equal(
    [fixed(-0.001, 2), fixed(-12345.678, 1), fixed(NaN, 1), fixed(null, 1)],
    ["0.00", "−12,345.7", "–", "–"],
  );
  assert.equal(
    [0.0239, 36.72, 2140.4, 0.99996, 1.5e-8].map((x) => significant(x)),
    ["0.0239", "36.7", "2,140", "1.00", "1.50e−8"],
  );
});

test("a template escapes text, but not other templates", () => {
  assert.is(
    markup`<p title="${'"'}">${["<b>&\u0001", markup`<i>`, false, 0]}</p>`.text,
    '<p title="&#34;">&#60;b&#62;&#38;\uFFFD<i>0</p>',
  );
});

test.run();
