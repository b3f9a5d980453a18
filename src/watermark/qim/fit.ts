/** Finds the mixture of some slopes that puts levels best on their lattice, by Fisher scoring. */
import type { Plane } from '../../image/pixels.ts';
import { cosineAt, sineAt } from './lattice.ts';

/**
 * By round: the share of its first uncertainty that a correction is taken to have still. A cell whose level could be
 * a whole step off pulls the wrong way, so the quiet cells are heard first, and the busy ones as the fit closes in.
 */
const ANNEALING = [1, 1, 0.7, 0.5, 0.35, 0.25, 0.15, 0.1];
/** The concentration of a reading about its lattice point, as in a von Mises distribution. */
const CONCENTRATION = 2;
/** Holds a correction at 0 where no cell speaks of it. */
const PRIOR = 0.3;
const STRIDES = [0.5, 1, 2];

/** Gaussian elimination, which needs no pivots as the matrix is positive definite. */
function solve(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, at) => [...row, right[at]]);
  rows.forEach((pivot, at) => {
    for (const row of rows) {
      const share = row === pivot ? 0 : row[at] / pivot[at];
      row.forEach((value, column) => (row[column] = value - share * pivot[column]));
    }
  });
  return rows.map((row, at) => row[right.length] / row[at]);
}

/** In steps throughout. */
interface Problem {
  levels: Float32Array;
  /** By cell * count + slope. */
  slopes: Float32Array;
  count: number;
  known: Int8Array;
  weights: Float32Array;
}

/** A cell of unknown sign has log cosh of its reading, for which a hyperbola stands in. */
function likelihood({ levels, known, weights }: Problem, change: Float32Array, stride: number): number {
  let sum = 0;
  for (let cell = 0; cell < levels.length; cell++) {
    const reading = weights[cell] * sineAt(levels[cell] + stride * change[cell]);
    sum += known[cell] === 0 ? Math.sqrt(1 + reading * reading) : reading * known[cell];
  }
  return sum;
}

function direction({ levels, slopes, count, known, weights }: Problem): number[] {
  const [gradient, information] = [new Float64Array(count), new Float64Array(count * count)];
  for (let cell = 0, from = 0; cell < levels.length; cell++, from += count) {
    if (weights[cell] < 0.05) continue;
    const reading = weights[cell] * sineAt(levels[cell]);
    const sign = known[cell] || reading / Math.sqrt(1 + reading * reading);
    const pull = 2 * Math.PI * weights[cell] * sign * cosineAt(levels[cell]);
    for (let row = 0; row < count; row++) {
      const own = pull * slopes[from + row];
      gradient[row] += own;
      for (let column = 0; column <= row; column++)
        information[row * count + column] += own * pull * slopes[from + column];
    }
  }
  const matrix = Array.from(gradient, (_, row) =>
    Array.from(gradient, (_, column) =>
      row === column
        ? information[row * count + row] + PRIOR
        : information[Math.max(row, column) * count + Math.min(row, column)],
    ),
  );
  return solve(matrix, [...gradient]);
}

/**
 * How many times each slope should be added to the levels. A slope is the change for an error of typical size.
 * `known` has each cell's sign, or 0. A level of exactly 0 is an erased cell.
 */
export function fitSlopes(levels: Plane, slopes: Plane[], step: number, known: Int8Array): number[] {
  const [cells, count] = [known.length, slopes.length];
  const problem: Problem = {
    levels: levels.data.map((level) => level / step),
    slopes: new Float32Array(cells * count),
    count,
    known,
    weights: new Float32Array(cells),
  };
  const [variance, change] = [new Float32Array(cells), new Float32Array(cells)];
  slopes.forEach(({ data }, slope) => {
    for (let cell = 0; cell < cells; cell++)
      variance[cell] += (problem.slopes[cell * count + slope] = data[cell] / step) ** 2;
  });

  const amounts = slopes.map(() => 0);
  for (const share of ANNEALING) {
    const decay = 2 * (Math.PI * share) ** 2;
    for (let cell = 0; cell < cells; cell++) {
      problem.weights[cell] = levels.data[cell] === 0 ? 0 : CONCENTRATION * Math.exp(-decay * variance[cell]);
    }
    const moves = direction(problem);
    for (let cell = 0, from = 0; cell < cells; cell++) {
      let sum = 0;
      for (let slope = 0; slope < count; slope++) sum += moves[slope] * problem.slopes[from++];
      change[cell] = sum;
    }
    const fits = STRIDES.map((stride) => likelihood(problem, change, stride));
    const stride = STRIDES[fits.indexOf(Math.max(...fits))];
    for (let cell = 0; cell < cells; cell++) problem.levels[cell] += stride * change[cell];
    moves.forEach((move, slope) => (amounts[slope] += stride * move));
  }
  return amounts;
}
