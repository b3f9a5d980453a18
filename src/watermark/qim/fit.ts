/** Finds the mixture of some slopes that puts levels best on their lattice, by Fisher scoring. */
import type { Plane } from '../../image/pixels.ts';
import { solve } from '../../image/solve.ts';
import { range } from '../code/sequence.ts';
import { cosineAt, sineAt } from './lattice.ts';

/**
 * By round: the share of its first uncertainty that a correction is taken to have still. A cell whose level could be
 * a whole step off pulls the wrong way, so the quiet cells are heard first, and the busy ones as the fit closes in.
 */
const ANNEALING = [1, 1, 0.7, 0.5, 0.35, 0.25, 0.15, 0.1];
/** The concentration of a reading about its lattice point, as in a von Mises distribution. */
const CONCENTRATION = 2;
/** Holds a correction at 0 where no cell speaks of it. */
const PRIOR = 1;
const STRIDES = [0.5, 1, 2];

/** The cells whose signs are known, in steps. A negative cell is moved by half a step, so that all should read 1. */
interface Problem {
  levels: Float32Array;
  /** By cell * count + slope. */
  slopes: Float32Array;
  count: number;
  weights: Float32Array;
}

function likelihood({ levels, weights }: Problem, change: Float32Array, stride: number): number {
  let sum = 0;
  for (let cell = 0; cell < levels.length; cell++) sum += weights[cell] * sineAt(levels[cell] + stride * change[cell]);
  return sum;
}

function direction({ levels, slopes, count, weights }: Problem): number[] {
  const [gradient, information] = [new Float64Array(count), new Float64Array(count * count)];
  for (let cell = 0, from = 0; cell < levels.length; cell++, from += count) {
    const pull = 2 * Math.PI * weights[cell] * cosineAt(levels[cell]);
    for (let row = 0; row < count; row++) {
      const own = pull * slopes[from + row];
      gradient[row] += own;
      for (let column = 0; column <= row; column++)
        information[row * count + column] += own * pull * slopes[from + column];
    }
  }
  const entry = (row: number, column: number): number =>
    information[Math.max(row, column) * count + Math.min(row, column)] + (row === column ? PRIOR : 0);
  const right = [...gradient];
  const matrix = range(count).map((row) => range(count).map((column) => entry(row, column)));
  return solve(matrix.map((row, at) => Float64Array.of(...row, right[at])));
}

/**
 * How many times each slope should be added to the levels. A slope is the change for an error of typical size.
 * `known` has each cell's sign, or 0. Cells of unknown sign are left out: they favour whatever moves the levels that a
 * codec flattened away from 0, which cost up to 0.14 bits a cell after AVIF. A level of exactly 0 is an erased cell.
 */
export function fitSlopes(levels: Plane, slopes: Plane[], step: number, known: Int8Array): number[] {
  const cells = range(known.length).filter((cell) => known[cell] !== 0 && levels.data[cell] !== 0);
  const count = slopes.length;
  const [shifted, weights, variance, change] = [0, 1, 2, 3].map(() => new Float32Array(cells.length));
  const problem: Problem = { levels: shifted, slopes: new Float32Array(cells.length * count), count, weights };
  cells.forEach((cell, at) => {
    shifted[at] = levels.data[cell] / step + (known[cell] < 0 ? 0.5 : 0);
    for (let slope = 0; slope < count; slope++) {
      const steps = slopes[slope].data[cell] / step;
      problem.slopes[at * count + slope] = steps;
      variance[at] += steps * steps;
    }
  });

  const amounts = slopes.map(() => 0);
  for (const share of ANNEALING) {
    const decay = 2 * (Math.PI * share) ** 2;
    for (let at = 0; at < cells.length; at++) weights[at] = CONCENTRATION * Math.exp(-decay * variance[at]);
    const moves = direction(problem);
    for (let at = 0, from = 0; at < cells.length; at++) {
      let sum = 0;
      for (let slope = 0; slope < count; slope++) sum += moves[slope] * problem.slopes[from++];
      change[at] = sum;
    }
    const fits = STRIDES.map((stride) => likelihood(problem, change, stride));
    const stride = STRIDES[fits.indexOf(Math.max(...fits))];
    for (let at = 0; at < cells.length; at++) shifted[at] += stride * change[at];
    moves.forEach((move, slope) => (amounts[slope] += stride * move));
  }
  return amounts;
}
