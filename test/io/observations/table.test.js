import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRefused } from "../../support/netcdf.js";
import { positionsOf, readAll, readOne, sampleText, valuesOf } from "../../support/observation-files.js";

const CLEAN = sampleText("table.csv");
const [HEADER, ...ROWS] = CLEAN.trimEnd().split("\n");
const under = (header) => [header, ...ROWS].join("\n");
const eachLine = (change) => [HEADER, ...ROWS].map(change).join("\n");
const dated = (form) => CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, form);
const european = CLEAN.replaceAll(",", ";").replaceAll(".", ",");

/** A table of one site with these dates, valued 351, 352 and so on. */
const withDates = (...dates) =>
  `site;time;lat;lon;co2\n${dates.map((date, i) => `a;${date};1;2;${351 + i}\n`).join("")}`;
const monthsOf = async (dates, options) =>
  valuesOf(await readOne(withDates(...dates), options)).map((row) => row.slice(2));

test("the clean table gives its means, positions, errors and classes", async () => {
  const found = await readOne(CLEAN);
  assert.equal(valuesOf(found), [
    "cgo 1995-01 357.5",
    "cgo 1995-10 358.875",
    "izaña 1995-01 360.125",
    "izaña 1995-02 361.5",
    "izaña 1995-03 362.25",
  ]);
  assert.equal(
    found.means.map(({ sigma }) => sigma),
    [0.5, 0.5, 0.75, 0.75, 1.25],
  );
  assert.equal(found.sites, [
    { code: "cgo", lat: -40.683, lon: 144.69, altitude: 164, class: "S" },
    { code: "izaña", lat: 28.309, lon: -16.499, altitude: 2373, class: "M" },
  ]);
  assert.equal(found.warnings, []);
});

const SAVED = {
  "a byte-order mark": `\ufeff${CLEAN}`,
  "UTF-16 with tabs": Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
  "big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
  "Windows-1252": Buffer.from(CLEAN, "latin1"),
  "two encodings": Buffer.concat([
    Buffer.from(`${HEADER}\n${ROWS[0]}\n`),
    Buffer.from(ROWS.slice(1).join("\n"), "latin1"),
  ]),
  "decomposed accents": CLEAN.normalize("NFD"),
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  "CR alone": CLEAN.replaceAll("\n", "\r"),
  "semicolons and decimal commas": european,
  "thousands points": european.replaceAll("2373", "2.373"),
  "quoted decimal commas": CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
  capitals: CLEAN.toUpperCase(),
  "spaces and quotes": eachLine((line) => ` "${line.replaceAll(",", '" , "')}" `),
  "columns aligned with spaces": CLEAN.replaceAll(",", "   "),
  "a title and notes": `sep=,\nSite CO2 by year and month\nSite:,all\n\n${CLEAN}# the end\n`,
  "a commented header": `# ${CLEAN}`,
  "empty rows": CLEAN.replaceAll("\n", "\n\n,,,,,,,\n  \n"),
  "a row of units": under(`${HEADER}\n-,date,°N,°E,m,ppm,ppm,-`),
  "a repeated header": [HEADER, ROWS[0], HEADER, ...ROWS.slice(1)].join("\n"),
  "rows reversed": [HEADER, ...ROWS.toReversed()].join("\n"),
  "columns reversed": eachLine((line) => line.split(",").reverse().join(",")),
  "more columns": eachLine((line, i) => (i ? `${i},${line},"two\nlines, ""quoted""",3` : `,${line},Notes,co2_n`)),
  "other names": under(
    "Station ID,Date (UTC),Latitude [°N],Long_E,Elevation (m asl),CO₂ (µmol/mol),Uncertainty,Site class",
  ),
  "class names": CLEAN.replaceAll(",M\n", ",Mountain\n").replaceAll(",S\n", ",shore\n"),
  "longitudes to 360": CLEAN.replaceAll("-16.499", "343.501"),
  "compass letters": CLEAN.replaceAll("-16.499", "16.499° W").replaceAll("-40.683", "40.683S"),
  "westward longitudes": CLEAN.replace("lon", "lon (W)")
    .replaceAll("-16.499", "16.499")
    .replaceAll("144.69", "-144.69"),
  "typographic minus signs": CLEAN.replaceAll(",-", ",−"),
  "day first": dated("$3/$2/$1"),
  "month first": dated("$2/$3/$1 3:05 PM"),
  "dotted dates": dated("$3.$2.$1"),
  "compact dates": dated("$1$2$3"),
  "ISO times": dated("$1-$2-$3T12:00:00.000Z"),
  "date and time apart": dated("$1/$2/$3,09:30").replace("time", "date,time"),
  "year, month and day apart": dated("$1,$2,$3").replace("time", "Year,Month,Day"),
};

for (const [how, content] of Object.entries(SAVED)) {
  test(`a table saved with ${how} gives the clean file's result`, async () => {
    const [clean, saved] = [await readOne(CLEAN), await readOne(content)];
    assert.equal([saved.means, saved.sites], [clean.means, clean.sites]);
  });
}

test("months are read in their usual spellings", async () => {
  const spellings = [
    ["1995-01", "1995/7"],
    ["01/1995", "7.1995"],
    ["199501", "1995M07"],
    ["Jan-95", "July 1995"],
    ["15-Jan-1995", "Tue, July 4th, 1995"],
    ["3. Jänner 1995", "14 juil. 1995"],
    ["1995年1月", "1995年7月2日"],
    ["1995.042", "1995.542"],
    ["1995,0", "1995,5"],
    ["34700", "34881.5"],
    ["788918400", "804556800"],
    ["1995-01-01T00:00+09:00", "1995-07-01T00:00+09:00"],
    ["1995-02-01T08:00+09:00", "1995-06-30 22:00-05:00"],
  ];
  for (const dates of spellings) assert.equal(await monthsOf(dates), ["1995-01 351", "1995-07 352"], dates.join());
});

test("a rounded decimal year at a month's start stays in that month", async () => {
  assert.equal(await monthsOf(["1995.083", "1995.333"]), ["1995-02 351", "1995-05 352"]);
  assert.equal(await monthsOf(["1995.0849", "1995.3288"]), ["1995-02 351", "1995-05 352"]);
});

test("dates with two readings name the setting, which settles them", async () => {
  const dates = ["03/04/1995", "05/06/1995"];
  await assertRefused(monthsOf(dates), /line 2: "03\/04\/1995".* ambiguous.*observations.date_order.*"dmy" or "mdy"/);
  assert.equal(await monthsOf(dates, { dateOrder: "dmy" }), ["1995-04 351", "1995-06 352"]);
  assert.equal(await monthsOf(dates, { dateOrder: "mdy" }), ["1995-03 351", "1995-05 352"]);
  const numbers = ["1995.04", "1995.1"];
  await assertRefused(monthsOf(numbers, { dateOrder: "dmy" }), /ambiguous.*"decimal-year" or "ymd"/);
  assert.equal(await monthsOf(numbers, { dateOrder: "ymd" }), ["1995-04 351", "1995-10 352"]);
  assert.equal(await monthsOf(numbers, { dateOrder: "decimal-year" }), ["1995-01 351", "1995-02 352"]);
  await assertRefused(monthsOf(["13/04/1995", "04/13/1995"]), /line 3.*not in the same order/);
  await assertRefused(monthsOf(["1995-01", "1995-13"]), /line 3: "1995-13" in the column "time" is not a date/);
});

test("units come from the heading, a column or the setting, and are never guessed from the values", async () => {
  const table = (heading, value) => `site,time,lat,lon,${heading}\na,1995-01,1.5,2,${value}\n`;
  const forms = [
    ["co2 (ppb)", '"351,250"'],
    ["co2_mol_mol", "3.5125e-4"],
    ["value,unit", "351250,nmol/mol"],
  ];
  for (const form of forms) assert.equal(valuesOf(await readOne(table(...form))), ["a 1995-01 351.25"]);
  await assertRefused(readOne(table("co2", "3.5125e-4")), /line 2.*not CO2 in air.*observations.units/);
  assert.equal(valuesOf(await readOne(table("co2", "3.5125e-4"), { units: "mol/mol" })), ["a 1995-01 351.25"]);
  await assertRefused(readOne(table("co2 (mg/m3)", "690")), /"mg\/m3" are not ppm/);
  assert.equal(positionsOf(await readOne(table("co2,altitude (ft)", "350,1000"))), ["1.5 2 304.8"]);
});

test("a number that could be thousands names the setting, which settles it", async () => {
  const table = "site;time;lat;lon;altitude;co2\na;1995-01;1;2;3,397;350\n";
  await assertRefused(readOne(table), /"3,397".*observations.decimal_mark/);
  assert.equal(positionsOf(await readOne(table, { decimalMark: "." })), ["1 2 3397"]);
  assert.equal(positionsOf(await readOne(table, { decimalMark: "," })), ["1 2 3.397"]);
});

test("a guessed code page is reported where a site's code depends on it", async () => {
  const cyrillic = Buffer.from(withDates("1995-01").replace("\na;", "\n\xf2\xe8\xea;"), "latin1");
  assert.match((await readOne(cyrillic)).warnings[0], /observations.encoding/);
  const named = await readOne(cyrillic, { encoding: "windows-1251" });
  assert.equal([named.sites[0].code, named.warnings], ["тик", []]);
});

test("blanks and fills are counted, and known flags and gases are honoured", async () => {
  const rows = [
    "350,...,CO2",
    ",...,co2",
    "NA,...,co2",
    "-999.99,...,co2",
    "360,N..,co2",
    "370,.X.,co2",
    "1800,...,ch4",
  ];
  const table = `site,time,lat,lon,value,flag,species\n${rows.map((row, i) => `a,1995-01-0${i + 1},1,2,${row}`).join("\n")}`;
  const found = await readOne(table);
  assert.equal(valuesOf(found), ["a 1995-01 350"]);
  assert.equal(found.dropped, {
    "no value": 3,
    "flagged as invalid": 1,
    "flagged as not background air": 1,
    "another gas": 1,
  });
  assert.match((await readOne(table.replace("N..", "7"))).warnings[0], /flags in "flag" are neither/);
  await assertRefused(readAll({ "ch4_a.csv": "site,time,lat,lon,value\na,1995-01,1,2,1800" }), /holds CH4/);
});

test("a faulty table is refused with its line and the mend", async () => {
  const faults = [
    [CLEAN.replace("co2", "temperature"), /line 1.*no column for co2/],
    [under(`${HEADER},CO2`), /two columns are named "CO2"/],
    [HEADER, /no rows below it/],
    [CLEAN.slice(0, -12), /line 7: the row has 6 cells.*cut short/],
    [CLEAN.replace("361.5", "361,5"), /line 3: the row has 9 cells.*decimal commas need semicolons/],
    [CLEAN.replace("361.5", "#DIV/0!"), /line 3: "#DIV\/0!" in the column "co2" is not a number/],
    [CLEAN.replace("lat,lon", "lon,lat"), /line 5: "144.69".*not a latitude/],
    [CLEAN.replace("1.25", "0"), /line 4: "0" in the column "sigma" must be greater than 0/],
    [CLEAN.replace(",S", ",X"), /line 5: "X".*not an error class/],
    [CLEAN.replace(",S", ",C"), /"cgo" has the classes C and S/],
    [CLEAN.replace("cgo", '"cgo'), /line 5: a quote/],
    [`${CLEAN}Total,,,,,2157.75,,`, /line 8.*a total or a note/],
  ];
  for (const [content, message] of faults) await assertRefused(readOne(content), /^data/, message);
});

test.run();
