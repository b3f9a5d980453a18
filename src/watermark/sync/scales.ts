/** How large the sealed frame is, and how it is turned, from the power of the template's peaks. Shift and orientation play no part. */
import { withKernels } from '../../kernels/run.ts';
import { range } from '../code/sequence.ts';
import { BINS, BINS_PER_CYCLE, COLUMNS, type Spectrum } from './spectrum.ts';
import { WAVES } from './template.ts';

export interface Scale {
  /** The area's sides in sides of the frame: under 1 after a crop, over 1 among surroundings. */
  across: number;
  down: number;
  /** By which the frame is turned clockwise, in radians. */
  angle: number;
  /** In standard deviations of noise. */
  score: number;
}

/** From a crop to 9:16 of a 3:2 picture, to the widest surroundings at which the highest wave is still sampled. */
const [MIN_SCALE, MAX_SCALE] = [0.34, 1.72];
/** Moves the highest wave by 0.4 cycles. */
const SCALE_STEP = 0.006;
const BELOW_1 = Math.round((1 - MIN_SCALE) / SCALE_STEP);
const SCALES = range(BELOW_1 + Math.round((MAX_SCALE - 1) / SCALE_STEP), -BELOW_1).map((at) => 1 + at * SCALE_STEP);
/** No single peak may count for more than this: a fence or a chart has a few strong ones. */
const PEAK_CAP = 8;

/** The clearest first, without the three faintest pairs, which add 2% to a score. */
const HEARD = WAVES.toSorted((a, b) => b.clarity - a.clarity).slice(0, 36);
const [ACROSS, DOWN, WEIGHTS] = (['across', 'down', 'clarity'] as const).map((key) =>
  Float64Array.from(HEARD, (wave) => wave[key]),
);
const [NOISE, DEVIATION] = [WEIGHTS.reduce((sum, weight) => sum + weight), Math.hypot(...WEIGHTS)];

/** Scales this near, in cycles of a typical wave, are one peak. */
function areNear(a: Scale, b: Scale): boolean {
  return 55 * Math.max(Math.abs(a.across - b.across), Math.abs(a.down - b.down), Math.abs(a.angle - b.angle)) < 1;
}

function bestOf(scales: Scale[], count: number, rank = ({ score }: Scale): number => score): Scale[] {
  const kept: Scale[] = [];
  for (const scale of scales.sort((a, b) => rank(b) - rank(a))) {
    if (kept.length < count && !kept.some((other) => areNear(scale, other))) kept.push(scale);
  }
  return kept;
}

/** Lower scores are not worth the search for a shift: noise reaches about 4 among all scales, and 2.5 along one axis. */
const MIN_SCORE = { anywhere: 3.2, oneAxis: 2.2 };

/** Each wave with its mirror image: the bins that they lie in at every scale. */
const COUPLES = HEARD.filter((wave) => wave.down > 0).map(({ across, down, clarity }) => {
  const [columns, rows] = [across, down].map(
    (cycles) => new Int32Array(SCALES.map((scale) => Math.round(cycles * scale * BINS_PER_CYCLE))),
  );
  return { columns, rows, clarity };
});

/** The weighted power of all waves, with a row for each scale down and a column for each scale across. */
function powerByScales(power: Float32Array): Float32Array {
  return withKernels(({ foldPower, addPicked }, heap) => {
    const [size, pitch] = [SCALES.length, 4 * COLUMNS];
    const [folded, line, sums] = [
      heap.reserve((pitch * BINS) / 2),
      heap.reserve(4 * size),
      heap.zeros(4 * size * size),
    ];
    foldPower(heap.put(power), pitch, BINS, BINS / 2, PEAK_CAP, folded);
    for (const { columns, rows, clarity } of COUPLES) {
      addPicked(folded, pitch, heap.put(rows), heap.put(columns), size, clarity, line, sums);
    }
    return heap.floats(sums, size * size).slice();
  });
}

/** The likeliest scales of a frame that is not turned. A crop or a bar often leaves one axis whole, so those are tried apart. */
export function uprightScales({ power }: Spectrum, count: number): Scale[] {
  const size = SCALES.length;
  const sums = powerByScales(power);
  const scaleAt = (at: number): Scale => ({
    across: SCALES[at % size],
    down: SCALES[Math.floor(at / size)],
    angle: 0,
    score: (sums[at] - NOISE) / DEVIATION,
  });
  const anywhere: Scale[] = [];
  const least = NOISE + MIN_SCORE.anywhere * DEVIATION;
  for (let at = 0; at < sums.length; at++) if (sums[at] > least) anywhere.push(scaleAt(at));
  const oneAxis: Scale[] = [];
  const leastOnAxis = NOISE + MIN_SCORE.oneAxis * DEVIATION;
  for (let step = 0; step < size; step++) {
    for (const at of [BELOW_1 * size + step, step * size + BELOW_1])
      if (sums[at] > leastOnAxis) oneAxis.push(scaleAt(at));
  }
  return bestOf([...bestOf(anywhere, count), ...bestOf(oneAxis, count)], 2 * count);
}

/** A turned picture fills the area, with 40% of it or more left. */
const TURNED = { least: 0.5, most: 1.06, leastArea: 0.4 };
/** In cycles an area: where the peaks of such a picture lie. */
const RING = { inner: 32, outer: 90 };
/** Most turns straighten a horizon, so angles up to this are searched from more peaks. */
const SMALL_ANGLE = (12 * Math.PI) / 180;
const ANCHORS = { small: 60, large: 24 };
/** Moves a typical wave by 0.45 cycles. */
const ANGLE_STEP = 0.007;
/** A hypothesis is dropped if its clearest waves, with the peak that it came from, have less than this mean power. */
const EARLY = { waves: 12, power: 1.7 };
/** What a small angle, and kept proportions, each add to a score's rank. */
const LIKELIER = 0.5;

/** The strongest local maxima in the ring, in cycles an area. */
function peaksOf({ power }: Spectrum, count: number): [number, number][] {
  const peaks: { at: [number, number]; height: number }[] = [];
  const reach = RING.outer * BINS_PER_CYCLE;
  const vertex = (before: number, top: number, after: number): number =>
    (after - before) / (2 * (2 * top - before - after) + 1e-9);
  for (let y = -reach; y <= reach; y++) {
    const [above, row, below] = [y - 1, y, y + 1].map((line) => (line & (BINS - 1)) * COLUMNS);
    for (let x = 1; x < reach; x++) {
      const height = power[row + x];
      if (height < 3.5) continue;
      const [left, right, up, down] = [power[row + x - 1], power[row + x + 1], power[above + x], power[below + x]];
      const radius = Math.hypot(x, y) / BINS_PER_CYCLE;
      if (height < Math.max(left, right, up, down) || radius < RING.inner || radius > RING.outer) continue;
      const [across, downward] = [x + vertex(left, height, right), y + vertex(up, height, down)];
      peaks.push({ at: [across / BINS_PER_CYCLE, downward / BINS_PER_CYCLE], height });
    }
  }
  return peaks
    .sort((a, b) => b.height - a.height)
    .slice(0, count)
    .map(({ at }) => at);
}

/** The weighted power of the waves, where a cycle across the frame lies at bin (xx, xy) and one down it at (yx, yy). */
function powerAt(power: Float32Array, xx: number, xy: number, yx: number, yy: number): number {
  let sum = 0;
  let weights = 0;
  for (let wave = 0; wave < WEIGHTS.length; wave++) {
    if (wave === EARLY.waves && sum < EARLY.power * weights) return 0;
    const x = ACROSS[wave] * xx + DOWN[wave] * yx;
    const y = ACROSS[wave] * xy + DOWN[wave] * yy;
    const column = (Math.abs(x) + 0.5) | 0;
    const row = (((x < 0 ? -y : y) + BINS + 0.5) | 0) & (BINS - 1);
    const peak = column < COLUMNS ? power[row * COLUMNS + column] : 1;
    sum += WEIGHTS[wave] * (peak < PEAK_CAP ? peak : PEAK_CAP);
    weights += WEIGHTS[wave];
  }
  return sum;
}

/**
 * The likeliest scales and angles in an area whose width is `aspect` times its height. Trying them all would take
 * seconds. But at a given angle, taking one strong peak for one of the waves fixes both scales.
 */
export function turnedScales(spectrum: Spectrum, aspect: number, count: number): Scale[] {
  const peaks = peaksOf(spectrum, ANCHORS.small);
  const anchors = HEARD.filter(({ down }) => down > 0).slice(0, 12);
  const step = ANGLE_STEP / Math.min(2, Math.max(aspect, 1 / aspect));
  const steps = Math.ceil(Math.PI / 4 / step);
  const least = NOISE + MIN_SCORE.anywhere * DEVIATION;
  const found: Scale[] = [];
  for (const angle of range(2 * steps, -steps).map((at) => (at + 0.5) * step)) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const consider = (across: number, down: number): void => {
      if (across < TURNED.least || across > TURNED.most || down < TURNED.least || down > TURNED.most) return;
      if (across * down < TURNED.leastArea) return;
      const wide = BINS_PER_CYCLE * across;
      const high = BINS_PER_CYCLE * down;
      const sum = powerAt(spectrum.power, wide * cos, (wide * sin) / aspect, -high * sin * aspect, high * cos);
      if (sum > least) found.push({ across, down, angle, score: (sum - NOISE) / DEVIATION });
    };
    const small = Math.abs(angle) < SMALL_ANGLE;
    for (const [x, y] of small ? peaks : peaks.slice(0, ANCHORS.large)) {
      const along = Math.abs(x * cos + y * aspect * sin);
      const athwart = Math.abs(y * cos - (x / aspect) * sin);
      for (const wave of anchors) consider(along / wave.across, athwart / wave.down);
    }
    // A faint template may have no strong peak, so the commonest case is tried in full: the proportions were kept.
    if (small) for (const scale of SCALES) consider(scale, scale);
  }
  const rank = ({ across, down, angle, score }: Scale): number =>
    score + LIKELIER * (Number(Math.abs(angle) < SMALL_ANGLE) + 2 * Number(Math.abs(across - down) < 0.015));
  return bestOf(found, count, rank);
}
