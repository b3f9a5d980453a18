/**
 * Log-likelihood ratios on their true scale. Noise differs from cell to cell: a codec flattens smooth ones, and blur
 * or misplacement scrambles busy ones. So cells are sorted into classes, and each class's pilots say how far to trust it.
 */
import { boxBlur } from '../../image/blur.ts';
import { mapPlane, type Plane } from '../../image/pixels.ts';
import type { Grid } from '../code/grid.ts';
import { llrsOf } from './lattice.ts';

/** Bounds between the classes: the mean size, in steps, of a cell's level and its neighbours'. */
const BUSYNESS = [0.2, 0.35, 0.7, 1.4, 2.8];
/** A class is taken to have this many pilots more, which read as all do on average. */
const BORROWED_PILOTS = 12;
/** Added to a class's variance, as the readings' tails are heavier than a normal distribution's. */
const TAILS = 0.04;

/** `doubtful` is above 0 for cells that make a class of their own. */
export function calibratedLlrs(levels: Plane, step: number, { pilots, signs }: Grid, doubtful: Plane): Plane {
  const readings = llrsOf(levels, step);
  const busyness = boxBlur(mapPlane(levels, Math.abs), 1).data;
  const classes = busyness.map((size, cell) =>
    doubtful.data[cell] > 0 ? 0 : BUSYNESS.reduce((rank, bound) => rank + Number(size > bound * step), 1),
  );
  const tallies = Array.from({ length: BUSYNESS.length + 2 }, () => ({ count: 0, sum: 0, squares: 0 }));
  const all = { count: 1e-6, sum: 0, squares: 0 };
  for (const cell of pilots.filter((pilot) => levels.data[pilot] !== 0)) {
    const agreement = readings.data[cell] * signs[cell];
    for (const tally of [tallies[classes[cell]], all]) {
      tally.count++;
      tally.sum += agreement;
      tally.squares += agreement * agreement;
    }
  }
  const scales = tallies.map((own) => {
    const [mean, square] = (['sum', 'squares'] as const).map(
      (key) => (own[key] + (BORROWED_PILOTS * all[key]) / all.count) / (own.count + BORROWED_PILOTS),
    );
    return (2 * Math.max(0, mean)) / (square - mean * mean + TAILS);
  });
  return mapPlane(readings, (reading, cell) => reading * scales[classes[cell]]);
}
