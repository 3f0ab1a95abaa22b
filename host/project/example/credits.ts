// The citations and acknowledgements that the owners of the example's data ask for.
import type { Period } from "../../base/month.ts";
import { type FlaskFile, headerTexts } from "./flasks.ts";
import { exampleSources, RELEASE } from "./sources.ts";

export const CREDITS_NAME = "CREDITS.md";
/** The first line, by which a later run knows the file for its own. */
export const CREDITS_HEADING = "# Credits for the data of fluxfield's example";

const FLASK_CITATION =
  "Lan, X., et al., Atmospheric Carbon Dioxide Dry Air Mole Fractions from the NOAA GML Carbon Cycle Cooperative " +
  "Global Air Sampling Network, https://doi.org/10.15138/wkgj-f215";

/** The flasks' citation and terms change with each release, so they are taken from the files. */
export function exampleCredits(period: Period, flasks: FlaskFile[]): string {
  const [flaskAddress, windAddress, fluxAddress] = exampleSources(period).map(({ address }) => address);
  const citations = headerTexts(flasks, "dataset_citation");
  const terms = ["dataset_fair_use", "dataset_provider_license"].flatMap((key) => headerTexts(flasks, key));
  const flaskLines = [
    ...(citations.length > 0 ? citations : [FLASK_CITATION]).map((text) => `- Cite: ${text}`),
    ...terms.map((text) => `- NOAA's terms: ${text}`),
  ];
  return `${CREDITS_HEADING}

Give these credits in whatever you publish from this project.

## Observations: NOAA GML's flasks

- Published at ${flaskAddress}
${flaskLines.join("\n")}
- Each file's header names those who provide it, and gives the terms in full.

## Prior fluxes: CarbonTracker ${RELEASE}

- Published at ${fluxAddress}
- Cite: Jacobson, A. R., et al. (2023), CarbonTracker ${RELEASE}, NOAA Global Monitoring Laboratory, https://doi.org/10.25925/z1gj-3254
- Acknowledge: "CarbonTracker ${RELEASE} results provided by NOAA GML, Boulder, Colorado, USA from the website at http://carbontracker.noaa.gov."
- Name the release, as "${RELEASE}". NOAA allows non-commercial use without restriction, and asks that work which relies heavily on CarbonTracker be discussed with its team before publication. The policy is at https://gml.noaa.gov/ccgg/carbontracker/citation.php

## Winds: NCEP-NCAR Reanalysis 1

- Published at ${windAddress}
- Cite: Kalnay, E., et al. (1996), The NCEP/NCAR 40-year reanalysis project, Bull. Amer. Meteor. Soc., 77, 437-471
- Acknowledge: "NCEP-NCAR Reanalysis 1 data provided by the NOAA PSL, Boulder, Colorado, USA, from their website at https://psl.noaa.gov"
`;
}
