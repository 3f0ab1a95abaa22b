// What the diagnostics are compared with.

/** Years by which each site led the South Pole in SF6 over 1998-2006, from the record of NOAA's HATS programme. */
export const SF6_LEADS: Record<string, number> = {
  alt: 1.51,
  brw: 1.56,
  mhd: 1.54,
  nwr: 1.39,
  kum: 1.27,
  mlo: 1.05,
  smo: 0.3,
  cgo: 0.04,
};
export const SOUTH_POLE = "spo";
export const DIAGNOSTIC_SITES: string[] = [...Object.keys(SF6_LEADS), "shm", SOUTH_POLE];

export const TARGETS = {
  /** Years either side of the record. */
  lead: 0.25,
  exchange: { north: ["brw", "mlo"], south: ["cgo", SOUTH_POLE], low: 1, high: 1.5 },
  rectifier: { sites: ["alt", "brw", "shm"], low: 0.5, high: 2 },
  /** A share of the observed amplitude, either side. */
  amplitude: { sites: ["brw", "mlo", "kum"], within: 0.2 },
  massError: 1e-6,
  lastLag: 0.05,
};

/** One measure of a transport model. */
export interface Diagnostic {
  /** What is measured, with its unit. */
  group: string;
  /** Where, or which part of it. */
  name: string;
  /** Absent where it could not be measured, and then `missing` says why. */
  value?: number;
  missing?: string;
  /** The same quantity in the real atmosphere. */
  observed?: number;
  /** The range that a sound model falls in. */
  target?: { low: number; high: number };
}

/** Undefined where there is no value or no target. */
export function meetsTarget({ value, target }: Diagnostic): boolean | undefined {
  return value === undefined || !target ? undefined : value >= target.low && value <= target.high;
}
