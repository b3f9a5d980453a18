/** Where the sealed frame lies at a given scale, and which way up, from the phases of the template's peaks. */
import { withKernels } from '../../kernels/run.ts';
import { range } from '../code/sequence.ts';
import { invert, type Homography } from './homography.ts';
import { ORIENTATIONS } from './placement.ts';
import type { Scale } from './scales.ts';
import { valueAt, type Spectrum } from './spectrum.ts';
import { phasesWhen, WAVES } from './template.ts';

export interface Match extends Scale {
  /** From the area's centre to the frame's, in sides of the frame. The template repeats with every whole side. */
  x: number;
  y: number;
  /** An index into `ORIENTATIONS`. */
  orientation: number;
}

/** A third of the highest wave's period. */
const SHIFT_STEP = 1 / 220;
/** How far the frame may stick out on one side while it falls short on the other. */
const SHIFT_SLACK = 0.02;
/** No single peak's amplitude may count for more than this in the search. */
const PEAK_CAP = 3.5;
/** An angle is believed if it adds this much to the square of the score. Chance gives that once in 2,000 times. */
const CONVINCING_ANGLE = 12;

const PHASES = ORIENTATIONS.map(phasesWhen);
const TOTAL_CLARITY = WAVES.reduce((sum, { clarity }) => sum + clarity, 0);
/** With these, a sum over the waves is in standard deviations of noise. */
const WEIGHTS = WAVES.map(({ clarity }) => Math.sqrt((2 * clarity) / TOTAL_CLARITY));

/** `aspect` is the area's width over its height. */
function peaksAt(spectrum: Spectrum, aspect: number, { across, down, angle }: Scale): [number, number][] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return WAVES.map((wave) => {
    const [x, y] = [wave.across * across, wave.down * down];
    return valueAt(spectrum, x * cos - y * sin * aspect, (x * sin) / aspect + y * cos);
  });
}

function scoreOf(peaks: [number, number][], { x, y, orientation }: Match): number {
  return peaks.reduce((sum, [re, im], wave) => {
    const angle = 2 * Math.PI * (WAVES[wave].across * x + WAVES[wave].down * y) - PHASES[orientation][wave];
    return sum + WEIGHTS[wave] * (re * Math.cos(angle) - im * Math.sin(angle));
  }, 0);
}

/** The score with every peak at one height, so that a few strong ones cannot make it. It is at most 9.4. */
export function phaseScore(spectrum: Spectrum, aspect: number, match: Match): number {
  const peaks = peaksAt(spectrum, aspect, match).map(([re, im]): [number, number] => {
    const height = Math.hypot(re, im) || 1;
    return [re / height, im / height];
  });
  return scoreOf(peaks, match);
}

/** The best orientation of a frame that is the area itself. */
export function matchInPlace(spectrum: Spectrum): Match {
  const inPlace: Match = { across: 1, down: 1, angle: 0, x: 0, y: 0, orientation: 0, score: 0 };
  const peaks = peaksAt(spectrum, 1, inPlace);
  const scores = PHASES.map((_, orientation) => scoreOf(peaks, { ...inPlace, orientation }));
  const score = Math.max(...scores);
  return { ...inPlace, orientation: scores.indexOf(score), score };
}

/** `WAVES` come in twos that differ in the sign of `down`. */
const COUPLES = WAVES.length / 2;
const MAX_STEPS = Math.round(0.5 / SHIFT_STEP);

let turns: Float32Array[] | undefined;

/** By step * COUPLES + couple: the cosine and sine of the turn that a shift across gives a couple, and then a shift down. */
function turnsOfCouples(): Float32Array[] {
  return (['across', 'down'] as const).flatMap((axis) => {
    const [cosines, sines] = [0, 1].map(() => new Float32Array((MAX_STEPS + 1) * COUPLES));
    for (let at = 0; at < cosines.length; at++) {
      const angle = 2 * Math.PI * Math.floor(at / COUPLES) * SHIFT_STEP * WAVES[2 * (at % COUPLES)][axis];
      cosines[at] = Math.cos(angle);
      sines[at] = Math.sin(angle);
    }
    return [cosines, sines];
  });
}

/** A row each of the couples' sums of real parts, sums of imaginary parts, and the same of differences. */
function couplesOf(lengths: number[], angles: number[], phases: number[]): Float32Array {
  const rows = new Float32Array(4 * COUPLES);
  for (let wave = 0; wave < WAVES.length; wave++) {
    const re = lengths[wave] * Math.cos(angles[wave] - phases[wave]);
    const im = lengths[wave] * Math.sin(angles[wave] - phases[wave]);
    const couple = wave >> 1;
    rows[couple] += re;
    rows[COUPLES + couple] += im;
    rows[2 * COUPLES + couple] += wave % 2 ? -re : re;
    rows[3 * COUPLES + couple] += wave % 2 ? -im : im;
  }
  return rows;
}

/**
 * The best shift and orientation at one scale: `scoreOf` on a grid, with the work shared along each axis. Along an axis
 * the frame holds the area or lies within it, unless it may be `anywhere`.
 */
export function bestShift(spectrum: Spectrum, aspect: number, scale: Scale, anywhere = false): Match {
  const peaks = peaksAt(spectrum, aspect, scale);
  const [columns, rows] = [scale.across, scale.down].map((side) =>
    Math.min(MAX_STEPS, anywhere ? Infinity : Math.ceil((Math.abs(side - 1) / 2 + SHIFT_SLACK) / SHIFT_STEP)),
  );
  const lengths = peaks.map((peak, wave) => WEIGHTS[wave] * Math.min(PEAK_CAP, Math.hypot(...peak)));
  const angles = peaks.map(([re, im]) => Math.atan2(im, re));
  const [width, height] = [columns + 1, 2 * rows + 1];
  return withKernels(({ transpose, turnCouples, filterDown, highestSum }, heap) => {
    const [cosinesX, sinesX, cosinesY, sinesY] = (turns ??= turnsOfCouples()).map(heap.put);
    const [cosines, sines] = [0, 1].map(() => heap.reserve(4 * COUPLES * width));
    transpose(cosinesX, COUPLES, width, cosines);
    transpose(sinesX, COUPLES, width, sines);
    const [real, imaginary] = [0, 1].map(() => heap.reserve(4 * COUPLES * height));
    const [evens, odds] = [0, 1].map(() => heap.reserve(4 * width * height));
    const firsts = heap.zeros(4 * height);
    let best: Match = { ...scale, x: 0, y: 0, orientation: 0, score: -Infinity };
    PHASES.forEach((phases, orientation) => {
      turnCouples(heap.put(couplesOf(lengths, angles, phases)), COUPLES, cosinesY, sinesY, rows, real, imaginary);
      // Products of matrices. A shift across and its opposite share both.
      filterDown(cosines, width, firsts, real, COUPLES, height, evens);
      filterDown(sines, width, firsts, imaginary, COUPLES, height, odds);
      const at = highestSum(evens, odds, width * height);
      const [even, odd] = [evens, odds].map((sums) => heap.floats(sums + 4 * at, 1)[0]);
      const score = even + Math.abs(odd);
      const [x, y] = [(odd < 0 ? 1 : -1) * (at % width), Math.floor(at / width) - rows];
      if (score > best.score) best = { ...scale, x: x * SHIFT_STEP, y: y * SHIFT_STEP, orientation, score };
    });
    return best;
  });
}

/** The steps of a climb, in shares of the frame. After the coarse ones, a score has little more to gain. */
const CLIMB = range(9).map((at) => (0.6 * SHIFT_STEP) / 1.6 ** at);
const COARSE_STEPS = 3;

function climb(spectrum: Spectrum, aspect: number, start: Match, turning: boolean, steps = CLIMB): Match {
  let peaks = peaksAt(spectrum, aspect, start);
  let best = { ...start, score: scoreOf(peaks, start) };
  const keys = ['x', 'y', 'across', 'down', ...(turning ? (['angle'] as const) : [])] as const;
  for (const step of steps) {
    for (const key of keys) {
      for (const move of [step, -step]) {
        const moved = { ...best, [key]: best[key] + move };
        const movedPeaks = key === 'x' || key === 'y' ? peaks : peaksAt(spectrum, aspect, moved);
        moved.score = scoreOf(movedPeaks, moved);
        if (moved.score <= best.score) continue;
        [best, peaks] = [moved, movedPeaks];
        break;
      }
    }
  }
  return best;
}

/** A cheap look at how high `refine` would get. */
export function refineCoarsely(spectrum: Spectrum, aspect: number, rough: Match): Match {
  return climb(spectrum, aspect, rough, true, CLIMB.slice(0, COARSE_STEPS));
}

/** Climbs to the nearest maximum of the score. */
export function refine(spectrum: Spectrum, aspect: number, rough: Match): Match {
  if (rough.angle !== 0) return climb(spectrum, aspect, rough, true);
  const upright = climb(spectrum, aspect, rough, false);
  const turned = climb(spectrum, aspect, upright, true);
  return turned.score ** 2 - upright.score ** 2 > CONVINCING_ANGLE ? turned : upright;
}

/** Takes shares of the frame to shares of the area. */
export function frameToArea({ across, down, angle, x, y }: Match, aspect: number): Homography {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [a, b, d, e] = [across * cos, (across * sin) / aspect, -down * sin * aspect, down * cos];
  return invert([a, b, (1 - a - b) / 2 - x, d, e, (1 - d - e) / 2 - y, 0, 0, 1]);
}
