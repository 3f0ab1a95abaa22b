export interface Trial {
  value: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** These narrow the interval to 2e-8 of its length, near where a smooth peak is flat to rounding. */
const STEPS = 37;

/** The best trial of a function with one peak in an interval, its ends included, by golden-section search. */
export function maximise<Best extends Trial>(low: number, high: number, trial: (x: number) => Best): Best {
  const ends = [trial(low), trial(high)];
  // `inner` is the best point so far, and lies nearer to `near` than to `far`.
  let [near, far] = [low, high];
  let inner = far + GOLDEN * (near - far);
  let best = trial(inner);
  for (let step = 0; step < STEPS; step++) {
    const x = near + GOLDEN * (far - near);
    const tried = trial(x);
    if (tried.value > best.value) [near, inner, best] = [inner, x, tried];
    else [near, far] = [x, near];
  }
  return ends.reduce((kept, end) => (end.value >= kept.value ? end : kept), best);
}
