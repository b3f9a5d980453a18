/** Weighted linear least squares, for fits of a few dozen unknowns to many observations. */
import { solve } from '../../image/solve.ts';

export interface Observation {
  /** The first coefficient that the features go with. All others have a feature of 0. */
  first: number;
  features: number[];
  target: number;
  weight: number;
}

export function predict(coefficients: number[], features: number[], first = 0): number {
  let sum = 0;
  for (let at = 0; at < features.length; at++) sum += coefficients[first + at] * features[at];
  return sum;
}

/** An observation that one coefficient has this value. One for each makes any fit well posed. */
export function prior(first: number, target: number, weight: number): Observation {
  return { first, features: [1], target, weight };
}

/** Adds to the normal equations, whose last column is their right side. */
function observe(rows: Float64Array[], { first, features, target }: Observation, weight: number): void {
  for (let row = 0; row < features.length; row++) {
    const scaled = weight * features[row];
    const sums = rows[first + row];
    for (let column = 0; column < features.length; column++) sums[first + column] += scaled * features[column];
    sums[rows.length] += scaled * target;
  }
}

/**
 * One round for each of `scales`: an observation that the round before missed by that much counts a quarter, and one
 * that it missed by far counts for nothing. So a local change cannot bend the fit towards itself.
 */
export function fitRobustly(observations: Observation[], priors: Observation[], scales: readonly number[]): number[] {
  const size = Math.max(...priors.map(({ first, features }) => first + features.length));
  let coefficients: number[] = Array.from({ length: size }, () => 0.5);
  for (const scale of [Infinity, ...scales]) {
    const rows = Array.from({ length: size }, () => new Float64Array(size + 1));
    for (const belief of priors) observe(rows, belief, belief.weight);
    for (const observation of observations) {
      const miss = (predict(coefficients, observation.features, observation.first) - observation.target) / scale;
      const doubt = 1 + miss * miss * observation.weight;
      observe(rows, observation, observation.weight / (doubt * doubt));
    }
    coefficients = solve(rows);
  }
  return coefficients;
}
