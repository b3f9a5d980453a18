/** Aligns a copy with its original to a fraction of a pixel: Lucas-Kanade on patches, from coarse to fine. */
import { LUMA } from '../../image/channel.ts';
import type { Pixels, Plane, Region } from '../../image/pixels.ts';
import { warp } from '../../image/warp.ts';
import { compose, invert, quadOf, type Homography } from '../../watermark/sync/homography.ts';
import { solve } from '../../image/solve.ts';
import { fitRobustly, prior, type Observation } from './least-squares.ts';
import { densityOf, moved, renderPlanes, RESAMPLERS, type Resampler } from './render.ts';

/** Samples a side of a patch, and how many of them along its rim only feed the interpolation. */
const [PATCH, RIM] = [44, 4];
const SIZE = { width: PATCH, height: PATCH };
/** Patches a side. */
const GRID = 6;
/** Samples on the long side at the first stage. There, the seal's placement is less than one off. */
const COARSEST = 260;
const STAGE_FACTOR = 3;
/** In samples: no patch is surer of its shift than this, and none is followed further. */
const [BEST_PRECISION, MAX_SHIFT] = [0.03, 3];
/** A tilt or slant that moves no corner by this many pixels is noise of the measurement. */
const MIN_SKEW = 0.35;
/** The share of the usual resampler's error that each must get below. Sampling alone widens the tolerance. */
const BETTER = { filtered: 1, 'linear-light': 0.997, sampled: 0.95 };

interface Patch {
  /** Takes its samples to the copy's pixels. */
  toCopy: Homography;
  seen: Plane;
}

/** An estimate of how far a patch's content lies from where it was expected, along one direction. */
interface Shift {
  x: number;
  y: number;
  direction: [number, number];
  length: number;
  weight: number;
}

function patchesIn(copy: Pixels, box: Region, scale: number): Patch[] {
  const starts = (start: number, length: number): number[] => {
    const room = Math.max(0, length - PATCH * scale);
    const count = Math.min(GRID, 1 + Math.ceil(room / ((PATCH - 2 * RIM) * scale)));
    return Array.from({ length: count }, (_, at) => Math.round(start + (room * at) / Math.max(1, count - 1)));
  };
  return starts(box.y, box.height).flatMap((y) =>
    starts(box.x, box.width).map((x) => {
      const toCopy = moved(x, y, scale);
      return { toCopy, seen: renderPlanes(copy, toCopy, SIZE, [LUMA])[0] };
    }),
  );
}

/** Explains a patch by a shift, a change of tone and a change of sharpness of the expected one. */
function explain({ data: seen }: Plane, { data }: Plane): { shift: number[]; error: number; slopes: number[] } {
  const sums = new Float64Array(36);
  const row = Float64Array.of(0, 0, 0, 0, 1, 0);
  // Every other sample, as on a chessboard: neighbours say much the same.
  for (let y = RIM; y < PATCH - RIM; y++) {
    for (let at = y * PATCH + RIM + (y & 1), end = (y + 1) * PATCH - RIM; at < end; at += 2) {
      row[0] = (8 * (data[at + 1] - data[at - 1]) - data[at + 2] + data[at - 2]) / 12;
      row[1] = (8 * (data[at + PATCH] - data[at - PATCH]) - data[at + 2 * PATCH] + data[at - 2 * PATCH]) / 12;
      row[2] = data[at - 1] + data[at + 1] + data[at - PATCH] + data[at + PATCH] - 4 * data[at];
      row[3] = data[at];
      row[5] = seen[at];
      for (let i = 0; i < 6; i++) for (let j = i; j < 6; j++) sums[6 * i + j] += row[i] * row[j];
    }
  }
  const moment = (i: number, j: number): number => sums[6 * Math.min(i, j) + Math.max(i, j)];
  const equations = [0, 1, 2, 3, 4].map((i) => row.map((_, j) => moment(i, j) + (i === j && i < 4 ? 1 : 0)));
  const fit = solve(equations);
  const error = Math.max(0, moment(5, 5) - fit.reduce((sum, value, i) => sum + value * moment(i, 5), 0));
  const gain = Math.max(0.05, fit[3]);
  const slopes = [moment(0, 0), moment(0, 1), moment(1, 1)].map((value) => value * gain * gain);
  return { shift: [fit[0] / gain, fit[1] / gain], error: error / moment(4, 4), slopes };
}

/** Along the two axes of the patch's structure: an edge tells nothing of a shift along itself. */
function shiftsOf({ toCopy, seen }: Patch, expected: Plane): Shift[] {
  let fit = explain(seen, expected);
  let [across, down] = fit.shift;
  for (let round = 0; round < 3 && Math.hypot(...fit.shift) > 0.15; round++) {
    if (Math.hypot(across, down) > MAX_SHIFT) return [];
    fit = explain(seen, warp(expected, PATCH, PATCH, moved(across / PATCH, down / PATCH)));
    [across, down] = [across + fit.shift[0], down + fit.shift[1]];
  }
  const [xx, xy, yy] = fit.slopes;
  const [scale, , left, , , top] = toCopy;
  return [0, Math.PI / 2].map((turn) => {
    const angle = Math.atan2(2 * xy, xx - yy) / 2 + turn;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const structure = Math.max(1e-9, xx * cos * cos + 2 * xy * cos * sin + yy * sin * sin);
    // A codec's errors are alike over some five of these samples.
    const variance = BEST_PRECISION ** 2 + (5 * (fit.error + 0.5)) / structure;
    const [x, y] = [left, top].map((start) => start + (scale * PATCH) / 2);
    return {
      x,
      y,
      direction: [cos, sin],
      length: scale * (across * cos + down * sin),
      weight: 1 / (variance * scale ** 2),
    };
  });
}

/** The map of the copy's pixels that undoes the shifts: a move and a stretch, or with `skew` any homography. */
function correction(shifts: Shift[], box: Region, scale: number, skew: boolean): Homography {
  const half = Math.max(box.width, box.height) / 2;
  const fromUnit = moved(box.x + box.width / 2, box.y + box.height / 2, half);
  const size = skew ? 8 : 4;
  const observations = shifts.map(({ x, y, direction: [cos, sin], length, weight }): Observation => {
    const [u, v] = [(x - fromUnit[2]) / half, (y - fromUnit[5]) / half];
    const outwards = u * cos + v * sin;
    const features = [cos, sin, u * cos, v * sin, v * cos, u * sin, -u * outwards, -v * outwards];
    return { first: 0, features: features.slice(0, size), target: length, weight };
  });
  const priors = Array.from({ length: size }, (_, at) => prior(at, 0, (at < 4 ? 1 : 4) / scale ** 2));
  const [x, y, xx, yy, xy = 0, yx = 0, g = 0, h = 0] = fitRobustly(observations, priors, [24, 12, 6, 4]).map(
    (value) => value / half,
  );
  return compose(fromUnit, compose([1 + xx, xy, x, yx, 1 + yy, y, g, h, 1], invert(fromUnit)));
}

function distance(first: Homography, second: Homography, box: Region): number {
  const others = quadOf(second, box);
  return Math.max(...quadOf(first, box).map(([x, y], at) => Math.hypot(x - others[at][0], y - others[at][1])));
}

function resamplerOf(patches: Patch[], original: Pixels, toOriginal: Homography): Resampler {
  const errors = RESAMPLERS.map((resampler) => {
    const logarithms = patches.map(({ toCopy, seen }) => {
      const [expected] = renderPlanes(original, compose(toOriginal, toCopy), SIZE, [LUMA], resampler);
      return Math.log(1 + explain(seen, expected).error);
    });
    const mean = logarithms.reduce((sum, value) => sum + value, 0) / patches.length;
    return Math.exp(mean) / BETTER[resampler];
  });
  return RESAMPLERS[errors.indexOf(Math.min(...errors))];
}

export interface Alignment {
  /** From the copy's pixels to the original's. */
  toOriginal: Homography;
  resampler: Resampler;
}

/** `box` is where the copy shows the picture, in pixels. An upright start stays upright unless the patches disagree. */
export function align(copy: Pixels, original: Pixels, start: Homography, box: Region, tilted: boolean): Alignment {
  let toOriginal = start;
  let patches: Patch[] = [];
  let scale = Math.max(1, Math.max(box.width, box.height) / COARSEST);
  for (let finest = 0; finest < 3; scale = Math.max(1, scale / STAGE_FACTOR)) {
    if (finest === 0) patches = patchesIn(copy, box, scale);
    const shifts = patches.flatMap((patch) =>
      shiftsOf(patch, renderPlanes(original, compose(toOriginal, patch.toCopy), SIZE, [LUMA])[0]),
    );
    const [plain, skewed] = [false, true].map((skew) => correction(shifts, box, scale, skew));
    tilted ||= distance(plain, skewed, box) > MIN_SKEW * scale;
    const step = tilted ? skewed : plain;
    toOriginal = compose(toOriginal, step);
    if (scale === 1) finest += distance(step, moved(0, 0), box) < 0.2 ? Infinity : 1;
  }
  const shrunk = densityOf(toOriginal, copy) > 1.02;
  return { toOriginal, resampler: shrunk ? resamplerOf(patches, original, toOriginal) : 'filtered' };
}
