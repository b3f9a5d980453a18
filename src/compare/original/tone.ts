/** The change of tone and colour, one for the whole picture, that leads from an original to its copy. */
import type { Pixels } from '../../image/pixels.ts';
import { spanAt, type Point } from '../../watermark/sync/polygon.ts';
import { fitRobustly, predict, prior, type Observation } from './least-squares.ts';

/** Pixels a side of the blocks whose means are compared, and about how many are taken. */
const [BLOCK, BLOCKS] = [4, 2000];
/** A curve is straight between knots. They reach past black and white, where a saturated colour lands before clipping. */
const [FIRST_KNOT, KNOT_GAP, KNOTS] = [-32, 8, 41];
/** The weight, in flat blocks, that keeps a curve from bending. */
const STIFFNESS = 0.15;
/** A curve may nowhere be flatter than this share of its mean slope, or it could wipe out whatever has those levels. */
const MIN_SLOPE = 0.2;
/** Beyond a change of saturation, a mix may move a colour by this share of its distance from grey: 17 degrees of hue. */
const MAX_CROSSTALK = 0.3;
const [MAX_SATURATION, MAX_GLOW] = [2.2, 2];
/** A copy is black and white if 99% of its blocks have channels this close. */
const GREY = 2.5;
/** A freer model is taken if it leaves this share of the error, less this many levels. */
const BETTER = { share: 0.85, levels: 0.12 };
/** A mean change of fewer levels is a codec's rounding, and is not named. */
const NOTICEABLE = 1.5;
/**
 * A change of more levels to any colour is named, however rare that colour is: a curve can fade a lone object. It is
 * the least step that the lower rungs take for visible.
 */
const NOTICEABLE_ANYWHERE = 16;
/**
 * The weight of a block that is clipped in part. Its mean lies off the curve, towards grey. With it, 20 of 20 plain
 * training photos matched after auto-levels, and at full weight 19.
 */
const PART_CLIPPED = 0.02;
/**
 * In a picture that lies within so many levels, grain that a codec wiped out fits as a loss of contrast: of 32% on a
 * plain grey with grain of 3 levels. There, a change of contrast must explain the copy better than none does.
 */
const PLAIN_RANGE = 16;
/** Scales of the robust fit, in levels. */
const SCALES = [40, 16, 6];
const CHANNELS = [0, 1, 2];
const LUMA = [0.299, 0.587, 0.114];
const UNMIXED = CHANNELS.map((row) => [...CHANNELS.map((column) => Number(row === column)), 0]);

interface Sample {
  /** Red, green, blue and glow. */
  from: number[];
  to: number[];
  weight: number;
  /** By channel: the weight in a fit. */
  weights: number[];
}

/** Each channel is a mix of the three and their glow, through a curve. */
interface Model {
  kind: 'tone' | 'curve' | 'colour' | 'monochrome';
  mix: number[][];
  curves: number[][];
}

export interface Tone extends Model {
  /** Whether people would call the copy changed. */
  noticeable: boolean;
  /** The copy's contrast over the original's. */
  gain: number;
  /** The share of the picture whose brightness lay far past the copy's white or black. */
  lost: number;
}

/** How much brighter a colour is in linear light than by its luma. Filters that work in linear light add some of it. */
function glowOf(red: number, green: number, blue: number): number {
  const energy = 0.213 * red * red + 0.715 * green * green + 0.072 * blue * blue;
  return Math.sqrt(energy) - (0.213 * red + 0.715 * green + 0.072 * blue);
}

function samplesOf(expected: Pixels, seen: Pixels, outline: Point[]): Sample[] {
  const { width, height } = seen;
  const stride = BLOCK * Math.max(1, Math.round(Math.sqrt((width * height) / BLOCKS) / BLOCK));
  const samples: Sample[] = [];
  for (let top = 0; top + BLOCK <= height; top += stride) {
    const [upper, lower] = [spanAt(outline, top + 0.5), spanAt(outline, top + BLOCK - 0.5)];
    const [start, end] = [Math.max(0, upper[0], lower[0]), Math.min(width, upper[1], lower[1])];
    for (let left = BLOCK * Math.ceil(start / BLOCK); left + BLOCK <= end; left += stride) {
      const from = [0.0, 0.0, 0.0];
      const to = [0.0, 0.0, 0.0];
      const clipped = [0, 0, 0];
      let squares = 0;
      for (let pixel = 0; pixel < BLOCK * BLOCK; pixel++) {
        const at = 4 * ((top + Math.floor(pixel / BLOCK)) * width + left + (pixel % BLOCK));
        for (let channel = 0; channel < 3; channel++) {
          const level = expected.data[at + channel];
          from[channel] += level / BLOCK ** 2;
          to[channel] += seen.data[at + channel] / BLOCK ** 2;
          if (isClipped(seen.data[at + channel])) clipped[channel]++;
          squares += (level * level) / BLOCK ** 2;
        }
      }
      // Blur, sharpening and a codec all move the mean of a busy block.
      const weight = 1 / (1 + (squares - predict(from, from)) / 150);
      const weights = clipped.map((count) => (count > 0 && count < BLOCK ** 2 ? PART_CLIPPED * weight : weight));
      samples.push({ from: [...from, glowOf(from[0], from[1], from[2])], to, weight, weights });
    }
  }
  return samples;
}

function clip(level: number): number {
  return level < 0 ? 0 : level > 255 ? 255 : level;
}

function isClipped(level: number): boolean {
  return level < 3 || level > 251;
}

function knotOf(level: number): number {
  return Math.max(0, Math.min(KNOTS - 1.001, (level - FIRST_KNOT) / KNOT_GAP));
}

function curveAt(curve: number[], level: number): number {
  const place = knotOf(level);
  const knot = Math.floor(place);
  return curve[knot] + (place - knot) * (curve[knot + 1] - curve[knot]);
}

/** Pairs of levels, before and after. */
function pairsOf(samples: Sample[], mix: number[][], channels: number[]): Observation[] {
  const pairs: Observation[] = [];
  for (const { from, to, weights } of samples) {
    for (const channel of channels) {
      pairs.push({
        first: 0,
        features: [predict(mix[channel], from), 1],
        target: to[channel],
        weight: weights[channel],
      });
    }
  }
  return pairs;
}

/** `stiffness` is the weight of the belief that contrast is unchanged. */
function fitLine(pairs: Observation[], stiffness = 2000): number[] {
  const unclipped = pairs.filter(({ target }) => !isClipped(target));
  // In a picture of one level, a change is one of brightness.
  const [gain, offset] = fitRobustly(unclipped, [prior(0, 1, stiffness), prior(1, 0, 0.01)], SCALES);
  return Array.from({ length: KNOTS }, (_, knot) => offset + Math.max(0.02, gain) * (FIRST_KNOT + knot * KNOT_GAP));
}

function fitCurve(pairs: Observation[], line = fitLine(pairs)): number[] {
  const observations: Observation[] = [];
  for (const { features, target, weight } of pairs) {
    const straight = curveAt(line, features[0]);
    // A clipped level tells only that the curve has left the range. That is news unless the line has left it too.
    if (isClipped(target) && isClipped(straight)) continue;
    const place = knotOf(features[0]);
    const first = Math.floor(place);
    observations.push({ first, features: [1 - place + first, place - first], target: target - straight, weight });
  }
  const priors = line.map((_, knot) => prior(knot, 0, 1e-5));
  for (let first = 0; first < KNOTS - 2; first++) {
    priors.push({ first, features: [1, -2, 1], target: 0, weight: STIFFNESS * Math.max(20, pairs.length / 100) });
  }
  const curve = fitRobustly(observations, priors, SCALES).map((bend, knot) => line[knot] + bend);
  const [middle, least] = [KNOTS >> 1, MIN_SLOPE * (line[1] - line[0])];
  for (let knot = middle + 1; knot < KNOTS; knot++) curve[knot] = Math.max(curve[knot], curve[knot - 1] + least);
  for (let knot = middle - 1; knot >= 0; knot--) curve[knot] = Math.min(curve[knot], curve[knot + 1] - least);
  return curve;
}

/** Rows that sum to 1, so that greys stay grey. Given the curves of an earlier round, it fits what lies before them. */
function fitMix(samples: Sample[], earlier?: Model): number[][] {
  return CHANNELS.map((channel) => {
    const observations = samples
      .filter(({ to }) => !isClipped(to[channel]))
      .map(({ from, to, weights }): Observation => {
        const level = earlier ? predict(earlier.mix[channel], from) : 0;
        const curve = earlier?.curves[channel];
        const slope = curve ? Math.max(0.01, (curveAt(curve, level + 8) - curveAt(curve, level - 8)) / 16) : 1;
        const target = curve ? level + (to[channel] - curveAt(curve, level)) / slope : to[channel];
        const own = from[channel];
        const features = [from[(channel + 1) % 3] - own, from[(channel + 2) % 3] - own, from[3], own, 1];
        return { first: 0, features, target, weight: weights[channel] * Math.min(1, slope * slope) };
      });
    const priors = [prior(0, 0, 500), prior(1, 0, 500), prior(2, 0, 200), prior(3, 1, 2000), prior(4, 0, 0.01)];
    const [next, last, glow, gain] = fitRobustly(observations, priors, SCALES);
    const [second, third, fourth] = [next, last, glow].map((share) => share / Math.max(0.05, gain));
    const shares = [1 - second - third, second, third, fourth];
    return [...CHANNELS.map((column) => shares[(column - channel + 3) % 3]), shares[3]];
  });
}

/** Pulls a mix towards a plain change of saturation until it turns no hue far. */
function bounded(mix: number[][], monochrome: boolean): number[][] {
  const found = monochrome ? 0 : (mix[0][0] + mix[1][1] + mix[2][2] - 1) / 2;
  const saturation = Math.max(0, Math.min(MAX_SATURATION, found));
  // What all rows share only weighs the colours into a grey, as filters do in different ways.
  const shared = mix[0].map((_, column) => (mix[0][column] + mix[1][column] + mix[2][column]) / 3);
  const grey = shared.map((share, column) =>
    column < 3 ? share - saturation / 3 : Math.max(-MAX_GLOW, Math.min(MAX_GLOW, share)),
  );
  const plain = UNMIXED.map((row) => row.map((own, column) => grey[column] + saturation * own));
  const gaps = mix.map((row, at) => row.map((share, column) => share - plain[at][column]));
  // Glow reaches a quarter of a colour's distance from grey.
  const crosstalk = Math.hypot(...gaps.flatMap((row) => [...row.slice(0, 3), row[3] / 4])) / Math.SQRT2;
  const kept = monochrome ? 0 : Math.min(1, (MAX_CROSSTALK * Math.max(0.3, saturation)) / crosstalk);
  return plain.map((row, at) => row.map((share, column) => share + kept * gaps[at][column]));
}

function fitColour(samples: Sample[], earlier?: Model): Model {
  const coloured = samples.filter(({ to }) => Math.max(to[0], to[1], to[2]) - Math.min(to[0], to[1], to[2]) > GREY);
  const monochrome = coloured.length <= samples.length / 100;
  const mix = bounded(fitMix(samples, earlier), monochrome);
  const curves = CHANNELS.map((channel) => fitCurve(pairsOf(samples, mix, [channel])));
  return { kind: monochrome ? 'monochrome' : 'colour', mix, curves };
}

function levelOf({ mix, curves }: Model, from: number[], channel: number): number {
  return clip(curveAt(curves[channel], predict(mix[channel], from)));
}

/** The mean miss in levels. A block that is far off counts no more than one that is clearly off. */
function errorOf(samples: Sample[], colourOf: (from: number[], channel: number) => number): number {
  let [sum, total] = [0, 1e-9];
  for (const { from, to, weight } of samples) {
    for (const channel of CHANNELS) sum += weight * Math.min(12, Math.abs(to[channel] - colourOf(from, channel)));
    total += 3 * weight;
  }
  return sum / total;
}

/** The plainest model that explains the copy. `outline` is where the copy shows the picture, in pixels. */
export function fitTone(expected: Pixels, seen: Pixels, outline: Point[]): Tone {
  const samples = samplesOf(expected, seen, outline);
  const missOf = (model: Model): number => errorOf(samples, (from, channel) => levelOf(model, from, channel));
  const pairs = pairsOf(samples, UNMIXED, CHANNELS);
  const line = fitLine(pairs);
  const curve = fitCurve(pairs, line);
  const isBetter = (model: Model, than: Model): boolean => missOf(model) < BETTER.share * missOf(than) - BETTER.levels;

  const levels = samples.map(({ from }) => predict(from, LUMA)).sort((a, b) => a - b);
  const [low = 0, high = 255] = [0.05, 0.95].map((share) => levels.at(share * levels.length));

  const toned = (own: number[]): Model => ({ kind: 'tone', mix: UNMIXED, curves: [own, own, own] });
  let best = toned(line);
  const shifted = high - low < PLAIN_RANGE && toned(fitLine(pairs, 1e9));
  if (shifted && !isBetter(best, shifted)) best = shifted;
  const curved: Model = { kind: 'curve', mix: UNMIXED, curves: [curve, curve, curve] };
  if (isBetter(curved, best)) best = curved;
  // Mix and curves are fitted in turn, so the start matters: under a strong mix, the one curve is a bad one.
  const [coloured] = (best === curved ? [undefined, curved] : [undefined])
    .map((start) => fitColour(samples, start))
    .sort((first, second) => missOf(first) - missOf(second));
  if (isBetter(coloured, best)) {
    const refined = fitColour(samples, fitColour(samples, coloured));
    best = missOf(refined) < missOf(coloured) ? refined : coloured;
  }

  const greyAt = (level: number): number => predict(LUMA, best.curves.map((own) => curveAt(own, level))); // prettier-ignore
  const gain = (greyAt(high + 8) - greyAt(low - 8)) / (high - low + 16);
  const lost = levels.filter((level) => Math.abs(greyAt(level) - clip(greyAt(level))) > 60 * gain).length;
  const unchanged = errorOf(samples, (from, channel) => from[channel]);
  const movesFar = ({ from }: Sample): boolean =>
    CHANNELS.some((channel) => Math.abs(levelOf(best, from, channel) - from[channel]) > NOTICEABLE_ANYWHERE);
  const noticeable = Math.sqrt(Math.max(0, unchanged ** 2 - missOf(best) ** 2)) > NOTICEABLE || samples.some(movesFar);
  return { ...best, noticeable, gain, lost: lost / Math.max(1, levels.length) };
}

/** In place. */
export function applyTone({ data }: Pixels, { mix, curves }: Tone): void {
  const steps = 4;
  const length = steps * KNOT_GAP * (KNOTS - 1);
  const [reds, greens, blues] = curves.map((curve) =>
    Uint8ClampedArray.from({ length }, (_, at) => curveAt(curve, FIRST_KNOT + at / steps)),
  );
  const [rr, rg, rb, rw, gr, gg, gb, gw, br, bg, bb, bw] = mix.flat();
  const index = (level: number): number => Math.max(0, Math.min(length - 1, (steps * (level - FIRST_KNOT) + 0.5) | 0));
  for (let at = 0; at < data.length; at += 4) {
    const red = data[at];
    const green = data[at + 1];
    const blue = data[at + 2];
    if (mix === UNMIXED) {
      data[at] = reds[steps * (red - FIRST_KNOT)];
      data[at + 1] = greens[steps * (green - FIRST_KNOT)];
      data[at + 2] = blues[steps * (blue - FIRST_KNOT)];
      continue;
    }
    const glow = glowOf(red, green, blue);
    data[at] = reds[index(rr * red + rg * green + rb * blue + rw * glow)];
    data[at + 1] = greens[index(gr * red + gg * green + gb * blue + gw * glow)];
    data[at + 2] = blues[index(br * red + bg * green + bb * blue + bw * glow)];
  }
}
