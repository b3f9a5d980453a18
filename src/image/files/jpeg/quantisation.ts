/**
 * Chooses the quantisation steps of a sealed JPEG. The coefficients of a picture that was a JPEG lie on multiples of
 * its steps, so those steps store them again without loss. Only the low frequencies, which the seal moves, need finer
 * ones. Which frequencies those are is measured on the picture: each takes the step that best trades error for bits.
 */
import type { Pixels } from '../../pixels.ts';
import { BLOCK, type Layout } from './blocks.ts';

/** The steps for luma and, unless the picture is grey, for chroma. Each table is row by row. */
export type Steps = readonly Uint8Array[];

/** The finest detail that the seal lives in, in cycles a picture, for luma and for chroma. */
const SEAL_CYCLES = [64, 12];
/** A block's mean is kept within an eighth of a grey level. */
const MEAN_STEP = 2;
/** The coarsest step for the other frequencies of the seal. */
const SEAL_STEP = 3;
/** What `quality` may raise them to: JPEG 75 has steps of 6 to 12 there. */
const COARSEST_SEAL_STEP = 6;
/** The error in red, green and blue from an error of 1 in a component, as a mean square. */
const ERROR_WEIGHTS = [1, 0.95];
/** A step this many times the one aimed at is tried only if it divides the source's own. */
const MAX_OVERSHOOT = 2.5;
/** Coefficients are counted in bins of a quarter, up to the largest that eight bits can give. */
const [BINS_PER_UNIT, MAX_COEFFICIENT] = [4, 2048];

/** For each table and frequency, the magnitudes that occur with the share of blocks that has each. */
export type Histograms = { magnitude: number; share: number }[][][];

export function histogramsOf(strips: readonly Float32Array[], { unit }: Layout): Histograms {
  const bins = BINS_PER_UNIT * MAX_COEFFICIENT;
  return (unit.length > 1 ? [0, 1] : [0]).map((table) => {
    const counts = new Uint32Array(BLOCK * bins);
    let blocks = 0;
    for (const strip of strips) {
      for (let at = 0, index = 0; at < strip.length; at += BLOCK, index++) {
        if (Math.min(1, unit[index % unit.length]) !== table) continue;
        blocks++;
        for (let k = 0; k < BLOCK; k++) counts[k * bins + ((Math.abs(strip[at + k]) * BINS_PER_UNIT) | 0)]++;
      }
    }
    return Array.from({ length: BLOCK }, (_, k) => {
      const found = [];
      for (let bin = 0; bin < bins; bin++) {
        const count = counts[k * bins + bin];
        if (count > 0) found.push({ magnitude: (bin + 0.5) / BINS_PER_UNIT, share: count / blocks });
      }
      return found;
    });
  });
}

/** Whether a frequency of a table carries the seal in a picture of this size. */
function sealBand({ width, height }: Pixels, { subsampling }: Layout, table: number): (k: number) => boolean {
  const [across, down] = table === 0 ? [1, 1] : subsampling;
  // Coefficient u of a block makes u / 16 cycles a sample.
  return (k) => Math.hypot(((k & 7) * width) / across, ((k >> 3) * height) / down) / 16 <= SEAL_CYCLES[table];
}

/**
 * The steps that cost least in error and bits together. `aim` is the step that a picture with no JPEG in its past
 * would get; `source` holds the steps of the JPEG that it was.
 */
export function fitSteps(pixels: Pixels, layout: Layout, histograms: Histograms, aim: number, source?: Steps): Steps {
  return histograms.map((frequencies, table) => {
    const carriesSeal = sealBand(pixels, layout, table);
    const weight = ERROR_WEIGHTS[table] * (table === 0 ? 1 : layout.subsampling[0] * layout.subsampling[1]);
    return Uint8Array.from(frequencies, (histogram, k) => {
      const wanted = carriesSeal(k) ? SEAL_STEP : aim / Math.sqrt(weight);
      const own = source?.[table]?.[k] ?? 1;
      if (k === 0) return MEAN_STEP;
      const limit = carriesSeal(k) ? SEAL_STEP : MAX_OVERSHOOT * wanted;
      // A step q leaves an error of q^2 / 12 and saves log2(q) bits, so this price of a bit makes `wanted` the best.
      const price = (wanted ** 2 * Math.LN2) / 6;
      let [best, least] = [1, Infinity];
      for (let step = 1; step <= Math.max(limit, own); step++) {
        if (step > limit && (own % step !== 0 || carriesSeal(k))) continue;
        const { error, bits } = costOf(histogram, step);
        if (error + price * bits < least) [best, least] = [step, error + price * bits];
      }
      return best;
    });
  });
}

/** JPEG codes a value as its number of bits, by a Huffman code, and then those bits. */
function costOf(histogram: Histograms[0][0], step: number): { error: number; bits: number } {
  const sizes = new Float64Array(16);
  let error = 0;
  for (const { magnitude, share } of histogram) {
    const level = Math.round(magnitude / step);
    error += share * (magnitude - level * step) ** 2;
    sizes[32 - Math.clz32(level)] += share;
  }
  return { error, bits: sizes.reduce((sum, share, size) => sum + (share && share * (size - Math.log2(share))), 0) };
}

/** The example tables of T.81, annex K.1, which are quality 50 on libjpeg's scale. */
// prettier-ignore
const EXAMPLE_STEPS = [
  [
    16, 11, 10, 16, 24, 40, 51, 61,    12, 12, 14, 19, 26, 58, 60, 55,
    14, 13, 16, 24, 40, 57, 69, 56,    14, 17, 22, 29, 51, 87, 80, 62,
    18, 22, 37, 56, 68, 109, 103, 77,  24, 35, 55, 64, 81, 104, 113, 92,
    49, 64, 78, 87, 103, 121, 120, 101,  72, 92, 95, 98, 112, 100, 103, 99,
  ],
  [
    17, 18, 24, 47, 99, 99, 99, 99,    18, 21, 26, 66, 99, 99, 99, 99,
    24, 26, 56, 99, 99, 99, 99, 99,    47, 66, ...Array<number>(38).fill(99),
  ],
];

/** The steps that other programs mean by a quality from 1 to 100, but finer where the seal would be lost. */
export function stepsForQuality(pixels: Pixels, layout: Layout, quality: number): Steps {
  const scale = quality < 50 ? 50 / quality : 2 - quality / 50;
  return EXAMPLE_STEPS.slice(0, layout.unit.length > 1 ? 2 : 1).map((steps, table) => {
    const carriesSeal = sealBand(pixels, layout, table);
    return Uint8Array.from(steps, (step, k) =>
      Math.max(1, Math.min(carriesSeal(k) ? COARSEST_SEAL_STEP : 255, Math.round(step * scale))),
    );
  });
}
