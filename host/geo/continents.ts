import type { CONTINENTS } from "./region-names.ts";

/** The latitude of Africa's limit: through the Mediterranean, down the Red Sea and out along the Gulf of Aden. */
function africanLimit(lon: number): number {
  if (lon < 0) return 36;
  if (lon < 12) return 38;
  if (lon < 33) return 34;
  return Math.max(12, 28 - 1.5 * (lon - 33));
}

/**
 * The continent of any place on Earth, in degrees with longitudes from -180 to 180. The limits run through the seas
 * and the isthmuses of Panama and Suez. Greenland goes with North America, Indonesia with Eurasia, and New Guinea, New
 * Zealand and the South Pacific with Australia. Antarctica is shared among the continents to its north.
 */
export function continentAt(lat: number, lon: number): (typeof CONTINENTS)[number] {
  if (lon < -169 && lat > 60) return "eurasia";
  if (lon < -120 && lat < 0) return "australia";
  if (lon < -26 || (lon < -10 && lat > 68)) {
    const isSouthern = (lat < 7 && lon > -120) || (lon > -77 && lat < 13);
    return isSouthern ? "south-america" : "north-america";
  }
  if (lon < 75) return lat < (lon < 60 ? africanLimit(lon) : -10) ? "africa" : "eurasia";
  return lat < (lon < 131 ? -11 : 0) ? "australia" : "eurasia";
}
