/** How far a copy is from its original, and how busy the original is, in every window at every scale. */
import { boxBlur } from '../../image/blur.ts';
import { channelOf, LUMA, type Mix } from '../../image/channel.ts';
import { createPlane, type Pixels, type Plane } from '../../image/pixels.ts';
import { spanAt, type Point } from '../../watermark/sync/polygon.ts';
import { halved, windowMeans } from './filters.ts';
import { COLOUR_BLURS, LUMA_BLURS, matchSharpness, type Response } from './sharpness.ts';

/** Level 0 has the copy's own pixels, and each level after it half as many a side. Codecs keep colour from level 1. */
const LEVELS = 4;
/** By level: how many windows away an edge still disturbs, as a codec spreads its error over a block. */
const REACH = [3, 2, 1, 1];
const COLOURS: Mix[] = [
  [-0.169, -0.331, 0.5],
  [0.5, -0.419, -0.081],
];
/** Shares of other squared activity that count. That of a coarser level reaches as far as an enlarged copy's blocks do. */
const SPILL = { finer: 0.3, coarser: 0.3, lumaInColour: 0.05 };
/** The weight of the outermost samples, which each resampler and codec fills in its own way. */
const BORDER = 0.35;
/** A channel this near black or white is clipped once a codec or a sharpening has rippled it. */
const NEAR_CLIPPING = 14;

/** One value for each window of 4x4 samples. A window starts every 2^(level + 1) pixels. */
export interface Band {
  kind: 'luma' | 'colour';
  level: number;
  /** The mean squared difference. It is exactly 0 outside the picture. */
  error: Plane;
  /** The mean squared step between neighbouring samples of the original, here or nearby. */
  activity: Plane;
  /** The squared activity at the finest levels, as far as it lies beside clipped colours. Clipping moves their mean. */
  clipping: Plane;
}

type Measured = Omit<Band, 'clipping'>;

interface Pair {
  expected: Plane;
  /** What is seen, less what is expected. */
  residual: Plane;
}

/** Outside the outline nothing is compared, but what is seen there counts as activity. It overwrites both planes. */
function pairOf(expected: Plane, seen: Plane, outline: Point[], low: number): Pair {
  const { width, height, data } = expected;
  const residual = seen.data;
  for (let y = 0; y < height; y++) {
    const [start, end] = spanAt(outline, y + 0.5);
    for (let x = 0, at = y * width; x < width; x++, at++) {
      data[at] = x + 0.5 < start || x + 0.5 > end ? residual[at] : Math.max(low, Math.min(low + 255, data[at]));
      residual[at] -= data[at];
      if (x === 0 || y === 0 || x === width - 1 || y === height - 1) residual[at] *= BORDER;
    }
  }
  return { expected, residual: seen };
}

function bandOf(kind: Band['kind'], level: number, pairs: Pair[]): Measured {
  const { width, height } = pairs[0].expected;
  const squares = createPlane(width, height);
  const sums = squares.data;
  for (const { data } of pairs.map(({ residual }) => residual)) {
    for (let at = 0; at < data.length; at++) sums[at] += data[at] * data[at];
  }
  const error = windowMeans(squares);

  sums.fill(0);
  for (const { data } of pairs.map(({ expected }) => expected)) {
    for (let y = 0; y < height; y++) {
      const below = y + 1 < height ? width : 0;
      for (let at = y * width, last = at + width - 1; at <= last; at++) {
        const across = at < last ? data[at + 1] - data[at] : 0;
        const down = data[at + below] - data[at];
        sums[at] += across * across + down * down;
      }
    }
  }
  const activity = windowMeans(squares);
  raise(activity, boxBlur(activity, REACH[kind === 'luma' ? level : level - 1]), 2);
  return { kind, level, error, activity };
}

/** Raises a plane to at least a share of another, which has its size or is a level coarser. */
function raise({ width, height, data }: Plane, other: Plane, share: number): void {
  const shift = other.width === width && other.height === height ? 0 : 1;
  const values = other.data;
  for (let y = 0; y < height; y++) {
    for (let x = 0, row = (y >> shift) * other.width, at = y * width; x < width; x++, at++) {
      data[at] = Math.max(data[at], share * values[row + (x >> shift)]);
    }
  }
}

function pyramid(kind: Band['kind'], first: number, pairs: Pair[]): Measured[] {
  const bands = [bandOf(kind, first, pairs)];
  for (let level = first + 1; level < LEVELS; level++) {
    pairs = pairs.map(({ expected, residual }) => ({ expected: halved(expected), residual: halved(residual) }));
    const band = bandOf(kind, level, pairs);
    raise(band.activity, halved(bands[bands.length - 1].activity), SPILL.finer);
    bands.push(band);
  }
  for (let at = 1; at >= 0; at--) raise(bands[at].activity, bands[at + 1].activity, SPILL.coarser / (1 + 2 * at));
  return bands;
}

/** The squared distance from grey, by level and window as in the bands. */
export function colourfulnessOf(pixels: Pixels): Plane[] {
  const [blue, red] = COLOURS.map((mix) => halved(channelOf(pixels, mix, Infinity).plane));
  for (let at = 0; at < blue.data.length; at++) blue.data[at] = blue.data[at] ** 2 + red.data[at] ** 2;
  return levelsOf(blue);
}

function levelsOf(finest: Plane): Plane[] {
  const planes = [finest];
  while (planes.length < LEVELS) planes.push(halved(planes[planes.length - 1]));
  return planes;
}

function clippingOf({ width, height, data }: Pixels, luma: Plane, colour: Plane): Plane {
  const clipping = createPlane(luma.width, luma.height);
  const shares = clipping.data;
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = 4 * y * width, row = (y >> 1) * luma.width; x < width; x++, at += 4) {
      const low = data[at] < NEAR_CLIPPING || data[at + 1] < NEAR_CLIPPING || data[at + 2] < NEAR_CLIPPING;
      const high = 255 - NEAR_CLIPPING;
      if (low || data[at] > high || data[at + 1] > high || data[at + 2] > high) shares[row + (x >> 1)] = 1;
    }
  }
  const nearby = boxBlur(clipping, 1).data;
  shares.set(luma.data);
  raise(clipping, colour, 8);
  for (let at = 0; at < shares.length; at++) shares[at] *= Math.max(0, Math.min(1, 3 * nearby[at]));
  return clipping;
}

/** `outline` gives where the copy shows the picture, in pixels, less a seam of that many. */
export function measureBands(
  expected: Pixels,
  seen: Pixels,
  outline: (seam: number) => Point[],
): { bands: Band[]; response: Response } {
  const planesOf = (mix: Mix): Plane[] => [expected, seen].map((pixels) => channelOf(pixels, mix, Infinity).plane);
  const inner = outline(2.5).map(([x, y]): Point => [x / 2, y / 2]);
  const pairs = COLOURS.map((mix) => {
    const [from, to] = planesOf(mix).map(halved);
    matchSharpness(from, to, inner, COLOUR_BLURS);
    return pairOf(from, to, inner, -128);
  });
  const colours = pyramid('colour', 1, pairs);

  const [from, to] = planesOf(LUMA);
  const response = matchSharpness(from, to, outline(1.5), LUMA_BLURS);
  const lumas = pyramid('luma', 0, [pairOf(from, to, outline(1.5), 0)]);

  const clipping = levelsOf(clippingOf(expected, lumas[0].activity, colours[0].activity));
  for (const { level, activity } of colours) raise(activity, lumas[level].activity, SPILL.lumaInColour);
  return { bands: [...lumas, ...colours].map((band) => ({ ...band, clipping: clipping[band.level] })), response };
}
