/** Robust linear regression where each observation is an interval, as a quantised value is. */
import { solve } from '../../image/solve.ts';

export interface Observation {
  features: number[];
  low: number;
  high: number;
}

/** The scale of Cauchy's weights, round by round, in units of `noise`. It starts wide, as every cell may be far off. */
const CENTRING = [64, 8, 4, 2, 2, 1.5];
/** Rounds that heed only how far a prediction lies outside its interval, and the scale of their weights in grey levels. */
const TIGHTENING = { rounds: 12, scale: 3 };
/** The weight with which a prediction that is inside its interval stays where it is. */
const DAMPING = 0.01;

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

type Pull = (predicted: number, observation: Observation) => [target: number, weight: number];

function leastSquares(observations: Observation[], priors: readonly number[], from: number[], pull: Pull): number[] {
  const size = priors.length;
  const rows = priors.map((prior, row) => new Float64Array(size + 1).fill(1 / prior ** 2, row, row + 1));
  for (const observation of observations) {
    const { features } = observation;
    const [target, weight] = pull(dot(features, from), observation);
    for (let row = 0; row < size; row++) {
      const scaled = weight * features[row];
      for (let column = 0; column < size; column++) rows[row][column] += scaled * features[column];
      rows[row][size] += scaled * target;
    }
  }
  return solve(rows);
}

/**
 * The coefficients that put most predictions inside their intervals, by iteratively reweighted least squares.
 * `priors` are the standard deviations of the coefficients about 0. A few observations that are far off count for little.
 */
export function fitIntervals(observations: Observation[], priors: readonly number[]): number[] {
  let coefficients = priors.map(() => 0);
  for (const scale of CENTRING) {
    coefficients = leastSquares(observations, priors, coefficients, (predicted, { low, high }) => {
      const [centre, noise] = [(low + high) / 2, 1 + (high - low) / Math.sqrt(12)];
      return [centre, 1 / (noise ** 2 + ((predicted - centre) / scale) ** 2)];
    });
  }
  for (let round = 0; round < TIGHTENING.rounds; round++) {
    coefficients = leastSquares(observations, priors, coefficients, (predicted, { low, high }) => {
      const nearest = Math.min(high, Math.max(low, predicted));
      const miss = (predicted - nearest) / TIGHTENING.scale;
      return [nearest, miss === 0 ? DAMPING : 0.5 / (1 + miss * miss) ** 1.5];
    });
  }
  return coefficients;
}

/** The same, with priors that tighten until the coefficients are `allowed`. The first `free` priors stay as they are. */
export function fitWithin(
  observations: Observation[],
  priors: readonly number[],
  free: number,
  allowed: (coefficients: number[]) => boolean,
): number[] | undefined {
  for (const tightness of [1, 4, 16, 64]) {
    const tightened = priors.map((prior, at) => (at < free ? prior : prior / tightness));
    const coefficients = fitIntervals(observations, tightened);
    if (allowed(coefficients)) return coefficients;
  }
  return undefined;
}
