// Every key of the configuration file, as it is written there.
import { z } from "zod";
import { MODEL_NAMES } from "../../model/settings.ts";
import { GRID_LIMITS } from "../../transport/atmosphere.ts";
import { choice, flag, integer, list, month, number, path, positive, table, text } from "./values.ts";

export const CONFIG_VERSION = 1;

/** The most that these keys may ask for. A run within them can still be refused for its memory. */
const MOST = { lags: 600, probes: 1_000_000, draws: 10_000 };

const cells = ([least, most]: number[]) => integer(least, most);
const seed = integer(0, 2_147_483_647);
const coefficient = number.refine((value) => Math.abs(value) < 1, "is not stationary: it must lie between -1 and 1");

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** The keys that settle an ambiguity in a table. */
export const tableKeys = {
  date_order: choice(["dmy", "mdy", "ymd", "decimal-year"]).optional(),
  decimal_mark: choice([".", ","], { point: ".", comma: "," }).optional(),
  encoding: text.refine(isEncoding, 'must name an encoding, such as "windows-1250" or "shift_jis"').optional(),
  units: choice(["ppm", "ppb", "mol/mol"]).optional(),
};

export const siteClass = choice(["C", "M", "R", "S"], { continental: "C", mountain: "M", remote: "R", shore: "S" });

const centres = { centers: "centres" } as const;
const anchorKeys = {
  longitudes: choice(["centres", "west-edges", "east-edges"], centres).optional(),
  latitudes: choice(["centres", "south-edges", "north-edges"], centres).optional(),
};
const codes = list(integer(-2_147_483_647, 2_147_483_647), 1).optional();

const fieldKeys = {
  file: list(path, 1),
  variable: text,
  units: text.optional(),
  scale: number.optional(),
  time_stamp: choice(["start", "middle", "end"]).optional(),
  climatology: flag.optional(),
  ...anchorKeys,
};
export const fieldSource = table(fieldKeys);

const fieldParameters = table({
  tau: positive.optional(),
  kappa: positive.optional(),
  a: coefficient.optional(),
  b: coefficient.optional(),
})
  .refine(({ a = 0, b = 0 }) => Math.abs(a) + Math.abs(b) < 1, "is not stationary: |a| + |b| must be less than 1")
  .optional();

const region = table({
  file: path.optional(),
  variable: text.optional(),
  ...anchorKeys,
  names: z.record(z.string().regex(/^-?\d+$/), text, 'must give names by code, like { 1 = "Boreal" }').optional(),
  countries: z.union([z.literal(true), list(text, 1)], "must be true or a list of names").optional(),
}).refine(
  ({ file, variable, names, countries }) => (countries ? !file && !variable && !names : file && variable),
  "needs either file and variable, or countries alone",
);

const truth = z.union(
  [choice(["gaussian", "prior"]), fieldSource],
  'must be "gaussian", "prior" or a table with file and variable',
);

export const configSchema = table({
  version: z.literal(CONFIG_VERSION, `must be ${CONFIG_VERSION}: a later one needs a newer fluxfield`).optional(),
  period: table({ start: month(1), end: month(12) }),
  observations: table({
    files: list(path, 1),
    sites: path.optional(),
    start: month(1).optional(),
    holdout: list(z.union([text, z.int().transform(String)], "must be a site code in quotes")).default([]),
    ...tableKeys,
    default_class: siteClass.optional(),
    correlated_errors: flag.default(false),
    site_offset_sd: positive.optional(),
  }),
  transport: table({
    jacobian: path.optional(),
    grid: z
      .tuple([cells(GRID_LIMITS.columns), cells(GRID_LIMITS.rows)], "must be [columns, rows], like [72, 48]")
      .optional(),
    lags: integer(1, MOST.lags).optional(),
    winds: list(path, 1).optional(),
  }).prefault({}),
  prior: list(table({ kind: choice(["land", "ocean", "fossil"]), ...fieldKeys })).default([]),
  covariate: list(
    table({
      name: text,
      surface: choice(["land", "ocean"]),
      ...fieldKeys,
      sd: positive.optional(),
      indicators: flag.default(false),
      codes,
    }),
  ).default([]),
  model: table({
    name: choice([...MODEL_NAMES, "regression"]).default("B12"),
    mesh: path.optional(),
    land_mask: table({ file: path, variable: text, land_codes: codes, ...anchorKeys }).optional(),
    initial_concentration: z
      .union(
        [number.min(0, "must not be negative"), choice(["first-year", "fit"])],
        'must be ppm without quotes, "first-year" or "fit"',
      )
      .default("first-year"),
  }).prefault({}),
  parameters: table({
    sigma_epsilon: positive.optional(),
    error_correlation: coefficient.optional(),
    field: fieldParameters,
    land: fieldParameters,
    ocean: fieldParameters,
  }).prefault({}),
  solver: table({
    exact: flag.default(false),
    variance: choice(["exact", "probe", "bekas"]).default("probe"),
    probes: integer(1, MOST.probes).optional(),
    seed: seed.optional(),
  }).prefault({}),
  output: table({ draws: integer(0, MOST.draws).default(0) }).prefault({}),
  regions: list(region).default([]),
  report: table({ start: month(1).optional(), end: month(12).optional(), title: text.optional() }).prefault({}),
  simulation: table({
    truth: list(truth, 1).optional(),
    noise: list(choice(["low", "high"]), 1).default(["low", "high"]),
    seed: seed.default(1),
  }).prefault({}),
});

export type WrittenConfig = z.output<typeof configSchema>;
