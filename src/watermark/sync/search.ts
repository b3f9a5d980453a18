/**
 * Finds the template in a picture. The power of its peaks gives the two scales whatever the shift and
 * orientation; their phases then give those.
 */
import type { Channel } from '../../image/channel.ts';
import { nest, type Pixels, type Plane, type Region } from '../../image/pixels.ts';
import { range } from '../code/sequence.ts';
import { ORIENTATIONS, type Placement } from './placement.ts';
import { BINS_PER_CYCLE, evenDetail, REACH, spectrumOf, valueAt, type Spectrum } from './spectrum.ts';
import { drawTemplate, phasesWhen, WAVES } from './template.ts';

/** Sides of the sealed frame, in sides of the searched region: from wide surroundings to a deep crop. */
const [MIN_SCALE, MAX_SCALE] = [0.69, 1.5];
/** Moves the highest wave by a third of a cycle. */
const SCALE_RATIO = 1.005;
const SCALES = range(Math.ceil(Math.log(MAX_SCALE / MIN_SCALE) / Math.log(SCALE_RATIO))).map(
  (index) => MIN_SCALE * SCALE_RATIO ** index,
);
const SCALE_CANDIDATES = 3;
/** No single peak may count for more than this: a fence or a chart has a few strong ones. */
const PEAK_CAP = 8;
/** A fifth of the highest wave's period. */
const SHIFT_STEP = 0.003;
/** How far the frame may stick out on one side while it falls short on the other. */
const SHIFT_SLACK = 0.02;
/** An edge that is found this near the region's own is taken to be it. */
const SNAP = 0.0012;
/** The template's own error, which is enough to scramble the levels of a very busy picture, and where to try around it. */
const NUDGE = 0.0007;
const NUDGES = [
  [0, 0],
  [1, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
];
/** In standard deviations of noise. Among 8 orientations 3 is rare; among all shifts and scales, 6.5. */
const [MIN_SCORE_IN_PLACE, MIN_SCORE_ANYWHERE] = [3, 6.5];

const PHASES = ORIENTATIONS.map(phasesWhen);

/** The frame's size, and its centre's offset from the centre of the searched region. */
type Transform = [width: number, height: number, x: number, y: number];

interface Match {
  transform: Transform;
  orientation: number;
  score: number;
}

function likelyScales({ power: { data } }: Spectrum): [number, number][] {
  const count = SCALES.length;
  const scores = new Float32Array(count * count);
  for (const { across, down } of WAVES) {
    const columns = Int32Array.from(SCALES, (scale) => Math.round((across * BINS_PER_CYCLE) / scale));
    for (let y = 0; y < count; y++) {
      const row = (Math.round((down * BINS_PER_CYCLE) / SCALES[y]) + REACH) * REACH;
      for (let x = 0; x < count; x++) scores[y * count + x] += Math.min(PEAK_CAP, data[row + columns[x]]);
    }
  }
  return range(SCALE_CANDIDATES).map(() => {
    let best = 0;
    for (let at = 1; at < scores.length; at++) if (scores[at] > scores[best]) best = at;
    for (let row = -3; row <= 3; row++)
      scores.fill(0, Math.max(0, best + row * count - 3), Math.max(0, best + row * count + 4));
    return [SCALES[best % count], SCALES[Math.floor(best / count)]];
  });
}

function scoreOf(spectrum: Spectrum, [width, height, x, y]: Transform, orientation: number): number {
  const sum = WAVES.reduce((total, { across, down }, wave) => {
    const [re, im] = valueAt(spectrum, across / width, down / height);
    const angle = 2 * Math.PI * ((across * x) / width + (down * y) / height) - PHASES[orientation][wave];
    return total + re * Math.cos(angle) - im * Math.sin(angle);
  }, 0);
  return sum / Math.sqrt(WAVES.length / 2);
}

/** The best shift and orientation at one scale: `scoreOf` on a grid, with the work shared along each axis. */
function bestShift(spectrum: Spectrum, width: number, height: number): Match {
  const waves = WAVES.length;
  const shifts = (side: number): number[] => {
    const steps = Math.ceil((Math.abs(side - 1) / 2 + SHIFT_SLACK) / SHIFT_STEP);
    return range(2 * steps + 1, -steps).map((step) => step * SHIFT_STEP);
  };
  const [xs, ys] = [shifts(width), shifts(height)];
  const turns = new Float32Array(xs.length * waves * 2);
  xs.forEach((x, column) =>
    WAVES.forEach(({ across }, wave) => {
      turns[(column * waves + wave) * 2] = Math.cos((2 * Math.PI * across * x) / width);
      turns[(column * waves + wave) * 2 + 1] = -Math.sin((2 * Math.PI * across * x) / width);
    }),
  );
  const peaks = WAVES.map(({ across, down }) => valueAt(spectrum, across / width, down / height));
  const line = new Float32Array(waves * 2);
  let best: Match = { transform: [width, height, 0, 0], orientation: 0, score: -Infinity };
  PHASES.forEach((phases, orientation) => {
    for (const y of ys) {
      peaks.forEach(([re, im], wave) => {
        const angle = (2 * Math.PI * WAVES[wave].down * y) / height - phases[wave];
        const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
        line[2 * wave] = re * cosine - im * sine;
        line[2 * wave + 1] = re * sine + im * cosine;
      });
      for (let column = 0, at = 0; column < xs.length; column++) {
        let score = 0;
        for (let part = 0; part < line.length; part++) score += line[part] * turns[at++];
        if (score > best.score) best = { transform: [width, height, xs[column], y], orientation, score };
      }
    }
  });
  return best;
}

function refine(spectrum: Spectrum, { transform, orientation }: Match): Match {
  let score = scoreOf(spectrum, transform, orientation);
  for (let step = SHIFT_STEP; step > SHIFT_STEP / 60; step /= 1.7) {
    for (const axis of [2, 3, 0, 1]) {
      for (const direction of [step, -step]) {
        const moved = transform.with(axis, transform[axis] + direction) as Transform;
        const movedScore = scoreOf(spectrum, moved, orientation);
        if (movedScore > score) [transform, score] = [moved, movedScore];
      }
    }
  }
  return { transform, orientation, score };
}

function frameOf([width, height, x, y]: Transform, reach: number): Region {
  const snap = (edge: number, to: number): number => (Math.abs(edge - to) < reach ? to : edge);
  const [left, top] = [snap(0.5 + x - width / 2, 0), snap(0.5 + y - height / 2, 0)];
  return { x: left, y: top, width: snap(0.5 + x + width / 2, 1) - left, height: snap(0.5 + y + height / 2, 1) - top };
}

/** Some resamplers move a picture by half a pixel. This is that transform exactly, if the one that was found is near it. */
function halfPixelNear(found: Transform, { width, height }: Pixels): Transform[] {
  const exact: Transform = [1, 1, Math.sign(found[2]) / (2 * width), Math.sign(found[3]) / (2 * height)];
  return exact.every((value, axis) => Math.abs(value - found[axis]) < 2 * SNAP) ? [exact] : [];
}

/** The placements within `bounds` that the template points to, the likeliest first. The pilots have the last word. */
export function searchTemplate(pixels: Pixels, luma: Channel, bounds: Region): Placement[] {
  const spectrum = spectrumOf(luma, bounds);
  const place = (transform: Transform, orientation: number, reach = 0): Placement => ({
    frame: nest(bounds, frameOf(transform, reach)),
    bounds,
    orientation: ORIENTATIONS[orientation],
  });

  for (const [width, height] of likelyScales(spectrum)) {
    const { transform, orientation, score } = refine(spectrum, bestShift(spectrum, width, height));
    if (score < MIN_SCORE_ANYWHERE) continue;
    const nudged = NUDGES.map(([x, y]): Transform => [
      transform[0],
      transform[1],
      transform[2] + x * NUDGE,
      transform[3] + y * NUDGE,
    ]);
    const nearby = [...halfPixelNear(transform, pixels), ...nudged];
    return [place(transform, orientation, SNAP), ...nearby.map((near) => place(near, orientation))];
  }
  const inPlace: Transform = [1, 1, 0, 0];
  const scores = PHASES.map((_, orientation) => scoreOf(spectrum, inPlace, orientation));
  const best = Math.max(...scores);
  return best >= MIN_SCORE_IN_PLACE ? [place(inPlace, scores.indexOf(best))] : [];
}

let template: Plane | undefined;

/** Whether a square plane holds the template as it was sealed. It costs next to nothing, as it searches nothing. */
export function showsTemplate(luma: Plane): boolean {
  if (template?.width !== luma.width) template = drawTemplate(luma.width);
  const [waves, detail] = [template.data, evenDetail(luma).data];
  let [sum, squares] = [0, 0];
  for (let at = 0; at < waves.length; at++) {
    sum += waves[at] * detail[at];
    squares += (waves[at] * detail[at]) ** 2;
  }
  return sum > MIN_SCORE_ANYWHERE * Math.sqrt(squares);
}
