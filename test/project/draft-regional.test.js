import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError } from "../../host/base/errors.ts";
import { parseConfig, readConfig } from "../../host/io/config/read.ts";
import { nodeFiles } from "../../host/platform/node-files.ts";
import { draftProject } from "../../host/project/draft/draft.ts";
import { surveyFiles } from "../../host/project/draft/survey.ts";
import { formatDraft } from "../../host/project/draft/toml.ts";
import { dataFolder, dataTest } from "../support/data.js";
import { drafted, replying } from "../support/draft.js";
import { fileOn, footprintFile, HEIGHT, LAT, LON, priorFile, tableOf } from "../support/footprint-files.js";
import { range } from "../support/grid-files.js";
import { assertRejects } from "../support/rejects.js";

const HOURS = [0, 2, 4];
const project = { "obs.csv": tableOf(HOURS), "aaa_202001.nc": footprintFile(HOURS), "prior.nc": priorFile() };
const atSides = (name, value) =>
  Object.fromEntries(
    [..."nesw"].map((side) => [`${name}_${side}`, [`height ${"ns".includes(side) ? "lon" : "lat"} time`, () => value]]),
  );

test("footprints give a regional project of the observations' gas, and those of an unobserved site are left out", async () => {
  const { config, check, unused } = await drafted({
    ...project,
    "b.nc": footprintFile(HOURS, { global: { site: "BBB" } }),
  });
  const { species, regional, priors } = config();
  assert.equal(
    [species, regional.footprints, priors[0].kind],
    ["ch4", [{ site: "aaa", files: ["aaa_202001.nc"] }], "emissions"],
  );
  assert.equal(
    unused.map(({ paths }) => paths),
    [["b.nc"]],
  );
  assert.is((await check()).model, "regional");
});

test("the site and units of footprints, and the units of edges, are asked for", async () => {
  const options = { attributes: { units: "" }, axes: { height: HEIGHT }, more: atSides("particle_locations", 1 / 36) };
  const contents = {
    "obs.csv": project["obs.csv"],
    "prior.nc": project["prior.nc"],
    "x.nc": footprintFile(HOURS, options),
    "bc.nc": fileOn({ time: [0], height: HEIGHT, lat: LAT, lon: LON }, atSides("vmr", 1.89e-6)),
  };
  assert.equal((await drafted(contents)).open, ["site", "units", "units"]);
  const { config, check } = await drafted(contents, ({ choices }) => choices[0]);
  assert.equal(config().regional.baseline, { files: ["bc.nc"], units: "mol/mol", columns: [], outside: [] });
  assert.not.match((await check()).warnings.join(), /baseline/i);
});

test("columns that seem to hold a baseline are offered, and not taken unasked", async () => {
  const contents = {
    ...project,
    "obs.csv": tableOf(
      HOURS.map((hour) => ["aaa", hour, 1900, 1880, 3, 7]),
      ["bc_all", "outer1", "wind"],
    ),
  };
  assert.equal(
    (await drafted(contents)).questions.map(({ choices }) => choices[0]),
    [["bc_all"], ["outer1"]],
  );
  const { config } = await drafted(contents, replying({ "baseline.columns": ["bc_all"], "baseline.outside": [] }));
  assert.equal(config().regional.baseline, { columns: ["bc_all"], outside: [] });
});

test("a record too long for a first run is averaged", async () => {
  const hours = range(16_000);
  const footprints = footprintFile(hours, { axes: { lat: LAT.slice(0, 2), lon: LON.slice(0, 2) }, valueAt: () => 0.1 });
  const { config } = await drafted({ ...project, "obs.csv": tableOf([0, 15_999]), "aaa_202001.nc": footprints });
  assert.is(config().observations.averageHours, 2);
});

test("footprints without a prior, or of other months than the observations, are refused", async () => {
  const { "prior.nc": _, ...bare } = project;
  await assertRejects(() => drafted(bare), InputError, /need a prior to scale/);
  await assertRejects(
    () => drafted({ ...project, "obs.csv": tableOf([2000]) }),
    InputError,
    /from 2020-03 .* from 2020-01/,
  );
});

test("STILT's files, a folder each, become one glob, and one that has lost its name is asked for its time", async () => {
  const foot = footprintFile([-1], { name: "foot" });
  const { "aaa_202001.nc": _, ...rest } = project;
  const named = HOURS.map((hour) => [`by-id/202001010${hour}00_0.1_51_10/202001010${hour}00_0.1_51_10_foot.nc`, foot]);
  const many = await drafted({ ...rest, ...Object.fromEntries(named) }, replying({ site: "aaa" }));
  assert.equal(many.config().regional.footprints[0].files, ["by-id/*_0.1_51_10/*_0.1_51_10_foot.nc"]);
  const lone = { ...rest, "aaa_foot.nc": foot };
  assert.equal((await drafted(lone, replying({ time: "noon" }))).open, ["start", "end", "time"]);
  assert.is((await (await drafted(lone, replying({ time: "2020-01-01T02:00Z" }))).check()).model, "regional");
});

async function draftBeside(folder, answer) {
  const found = await surveyFiles(nodeFiles, [`${dataFolder}/${folder}`]);
  const { questions } = await draftProject(nodeFiles, found);
  const answers = Object.fromEntries(questions.map((question) => [question.id, answer(question)]));
  const text = await formatDraft(nodeFiles, await draftProject(nodeFiles, found, answers));
  return [parseConfig(text, "f.toml"), await readConfig(nodeFiles, `${dataFolder}/${folder}/fluxfield.toml`)];
}

dataTest("the UK's files, with the spare priors left out, give the project that comes with them", async () => {
  const [draft, own] = await draftBeside("regional/uk", ({ id, choices }) =>
    /^kind.*EUROPE/.test(id) ? "leave out" : choices[0],
  );
  for (const key of ["species", "period", "regional", "priors"]) assert.equal(draft[key], own[key]);
  assert.equal(draft.observations.files, own.observations.files);
});

test.run();
