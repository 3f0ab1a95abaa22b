// Studies of a project with footprints: the simulated regional demo, at a small size.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError } from "../../host/base/errors.ts";
import { runFolder } from "../../host/cli/run-folder.ts";
import { nodeFiles } from "../../host/platform/node-files.ts";
import { openOutputFolder } from "../../host/platform/output-folder.ts";
import { invertEnsemble } from "../../host/project/studies/ensemble.ts";
import { ensembleMembers } from "../../host/project/studies/members.ts";
import { totalRegions } from "../../host/project/studies/regions.ts";
import { EnsemblePool } from "../../host/study/ensemble/pool.ts";
import { assertSucceeded, runCli, temporaryFolder } from "../support/cli.js";
import { assertClose } from "../support/close.js";
import { demoFiles } from "../support/regional-demo.js";
import { assertRejects } from "../support/rejects.js";
import { readJson, readRows } from "../support/short-project.js";

/** Most parameters are held, so that each fit is quick. */
const HELD = `
[parameters]
signal_error = 0.1
site_scales = { england = 1, holland = 1 }
[parameters.terms]
site_hours = { sd = 0.8, hours = 18 }
agriculture = { range = 0.08, correlation = 0.9 }
waste = { sd = 0.45, range = 0.05, correlation = 0.9 }
baseline = { sd = 0.002, hours = 400 }
`;
const member = (name, keys = "") => `[[ensemble.member]]\nname = "${name}"\n${keys}\n`;
const footprints = (site, folder) =>
  `[[ensemble.member.footprints]]\nsite = "${site}"\nfiles = ["${folder}/${site}_*.nc"]\n`;
const prior = (name, more = "") =>
  `[[ensemble.member.prior]]\nkind = "emissions"\nname = "${name}"\nfile = "priors.nc"\nvariable = "waste"\n${more}\n`;
const MEMBERS = [
  member("base"),
  member("other", `${footprints("holland", "other")}${prior("waste", "scale = 2")}`),
  member("held", "baseline = { value = 1960 }\nparameters = { terms = { agriculture = { sd = 0.2 } } }"),
];
const SPAN = "2021-03/2021-04";

let [cwd, base, pool] = [];
const posteriors = {};

function write(name, ...parts) {
  writeFileSync(join(cwd, name), parts.join(""));
  return join(cwd, name);
}

const folderOf = (name) => runFolder({ outputFolder: (path) => openOutputFolder(path) }, join(cwd, "pool"), name);
const totalOf = (totals, region, sector) =>
  totals.find((total) => total.region === region && total.period === SPAN && total.sector === sector);

test.before(async () => {
  const moved = async (folder, settings) =>
    Object.entries(await demoFiles(settings)).map(([path, content]) => [
      path.replace(/^(footprints\/)?/, `${folder}/`),
      content,
    ]);
  const files = await demoFiles();
  const others = [...(await moved("other", { seed: 2 })), ...(await moved("coarse", { columns: 14 }))];
  cwd = temporaryFolder({ ...files, ...Object.fromEntries(others) });
  base = files["fluxfield.toml"] + HELD;
  const onMember = (name, { posterior }) => Object.assign(posteriors, { [name]: posterior });
  pool = await invertEnsemble(nodeFiles, write("e.toml", base, ...MEMBERS), { folderOf, onMember });
  await openOutputFolder(join(cwd, "pool")).write(pool.files);
});

test("a member changes only the footprints, sectors, baseline and parameters that it names", () => {
  const { base, other, held } = posteriors;
  const priorOf = ({ sectorTotals }, sector) => totalOf(sectorTotals, "domain", sector).prior;
  assertClose(
    [priorOf(other, "waste") / 2, priorOf(other, "agriculture")],
    [priorOf(base, "waste"), priorOf(base, "agriculture")],
    1e-9,
  );
  const baselineAt = ({ observations: { sites, site }, regional }, code) =>
    regional.baseline.prior.filter((_, i) => sites[site[i]].code === code);
  assert.equal(baselineAt(other, "england"), baselineAt(base, "england"));
  assert.not.equal(baselineAt(other, "holland"), baselineAt(base, "holland"));
  assert.ok(held.regional.baseline.prior.every((value) => Math.abs(value - 1960) < 1e-9));
  assert.equal(held.fit.parameters.terms.agriculture, { sd: 0.2, range: 0.08, correlation: 0.9 });
  assert.match(pool.ensemble.members[2].description, "constant 1960; terms.agriculture.sd = 0.2");
});

test("the pool read from its members' folders is that of their posteriors, by region, sector and cell", () => {
  const direct = new EnsemblePool();
  for (const [name, posterior] of Object.entries(posteriors)) direct.add({ name }, posterior);
  const [stored, held] = [pool.ensemble, direct.result()];
  const numbers = ({ totals, sectorTotals }) =>
    [totalOf(totals, "country-ireland"), totalOf(sectorTotals, "country-germany", "waste")].flatMap(
      ({ posterior, posteriorSd, lower, upper }) => [posterior, posteriorSd, lower, upper],
    );
  assertClose(numbers(stored), numbers(held), 1e-6);
  const all = Object.values(posteriors);
  const waste = all.map(({ regional }) => regional.sectors.find(({ name }) => name === "waste").flux.posterior);
  const mean = waste[0].map((value, i) => (value + waste[1][i] + waste[2][i]) / 3);
  assertClose(stored.regional.sectors[1].flux.posterior, mean, 1e-8, "waste, in kg m-2 yr-1");
  for (const name of ["totals.csv", "period-totals.csv", "sector-totals.csv"])
    assert.ok(
      readRows(cwd, `pool/${name}`).every(
        ({ lower, posterior, upper }) => lower > 0 && +lower < +posterior && +posterior < +upper,
      ),
      name,
    );
  assert.is(readJson(cwd, "pool/summary.json").units.total, "TgCH4/yr");
  const report = readFileSync(join(cwd, "pool/report.html"), "utf8").replace(/<script.*?<\/script>/gs, "");
  assert.match(report, "TgCH₄/yr");
  assert.not.match(report, /PgC|\bppm\b|CO₂|NaN/);
});

test("other gases are not pooled, and sectors that members do not share are left out with a warning", () => {
  const { base } = posteriors;
  const mixed = new EnsemblePool();
  mixed.add({ name: "a" }, base);
  assert.throws(() => mixed.add({ name: "b" }, { ...base, species: "n2o" }), /gases differ: "a" has CH4; "b" has N2O/);
  const sectorTotals = base.sectorTotals.filter(({ sector }) => sector === "waste");
  mixed.add(
    { name: "b" },
    { ...base, sectorTotals, regional: { ...base.regional, sectors: base.regional.sectors.slice(1) } },
  );
  const { regional, warnings } = mixed.result();
  assert.equal(
    regional.sectors.map(({ name }) => name),
    ["waste"],
  );
  assert.match(warnings.at(-1), '"agriculture" is pooled only within the sum');
});

test("regions gives a stored run's own totals again, and new ones by sector", async () => {
  const { stdout } = assertSucceeded(
    runCli(["regions", "e.toml", "pool/held", "--member", "held", "--countries", "Denmark", "--out", "more"], { cwd }),
  );
  assert.match(stdout, /GgCH4\/yr.*Denmark.*\n +agriculture/s);
  const [again, first] = [
    totalOf(readRows(cwd, "more/chosen-totals.csv"), "country-ireland"),
    totalOf(posteriors.held.totals, "country-ireland"),
  ];
  assertClose(
    [again.posterior, again.lower, again.upper].map(Number),
    [first.posterior, first.lower, first.upper],
    1e-3 * first.posterior,
  );
  const sectors = readRows(cwd, "more/chosen-sector-totals.csv");
  const parts = ["agriculture", "waste"].map((sector) => Number(totalOf(sectors, "country-denmark", sector).posterior));
  assertClose(
    parts[0] + parts[1],
    Number(totalOf(readRows(cwd, "more/chosen-totals.csv"), "country-denmark").posterior),
    1e-6,
  );
  await assertRejects(
    () => totalRegions(nodeFiles, join(cwd, "e.toml"), join(cwd, "pool/held")),
    InputError,
    /other inputs/,
  );
});

test("members on different grids, or with a term that there is not, are refused before any runs", async () => {
  const coarse = `baseline = { files = ["coarse/edges.nc"] }\n${footprints("england", "coarse")}${footprints("holland", "coarse")}`;
  for (const [keys, pattern] of [
    [coarse, /grids differ: "a" has 21 x 16.*"b" has 14 x 16/],
    ["parameters = { terms = { cows = { sd = 1 } } }", /Member "b".*cows/],
    ['model = "B12"', /Member "b".*is for the globe/],
  ]) {
    const path = write("bad.toml", base, member("a"), member("b", keys));
    await assertRejects(() => ensembleMembers(nodeFiles, path), InputError, pattern);
  }
});

test.run();
