/** Every tuned number of the built-in model. They are the same for all sites; docs/transport.md gives their reasons. */
export const PHYSICS = {
  /** Latitude of the intertropical convergence zone, in degrees: its mean, and its seasonal swing. */
  itcz: { mean: 4, seaSwing: 6, landSwing: 24, width: 9 },
  /** Peak overturning, in kg/s: of a Hadley cell at the equinox, its change by the solstice, and in the stratosphere. */
  overturning: { hadley: 1.2e11, hadleySwing: 0.8e11, brewerDobson: 4e9 },
  /** Stream function, in m²/s, of the low-level flow round a continent that is warmer or colder than the sea. */
  stationaryWaves: 1.5e7,
  /** Horizontal eddy diffusivity, in m²/s. */
  eddies: {
    itcz: 6e5,
    tropics: 1.0e6,
    stormTrack: 2.4e6,
    /** The storm tracks' relative gain in the northern winter and loss in summer. The south has a third of it. */
    winterGain: 0.2,
    stratosphere: 4e5,
    /** Zonal over meridional diffusivity. */
    zonalRatio: 2,
    outflow: 1.2e6,
    polar: 1.8e6,
    from: 15,
    to: 42,
    nearGround: 1,
    /** The share of the tropical diffusivity that is left where real winds carry the monsoons and standing eddies. */
    withRealWinds: 0.8,
  },
  /** Depth of the mixed layer, in metres. */
  boundaryLayer: { sea: 800, winterLand: 250, summerLand: 2000, stableTop: 3000 },
  /** Vertical diffusivity, in m²/s. */
  vertical: { mixedLayer: 80, free: 3, stormTrack: 6, winterLand: 1.5, stratosphere: 0.15 },
  /** Air lifted out of the boundary layer, in kg m-2 s-1. */
  updraughts: { itcz: 0.012, summerLand: 0.008, stormTrack: 0.003, extratropicalTop: 0.4 },
};
