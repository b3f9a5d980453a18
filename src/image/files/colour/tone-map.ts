/** Brings a picture in PQ or HLG (ITU-R BT.2100) into sRGB. A seal lives in the tones that every screen shows. */
import type { Pixels } from '../../pixels.ts';
import { fullRange, type DeclaredColour } from './declared.ts';
import { levelTable, primariesInSrgb } from './srgb.ts';

/** RGBA as it is stored, with 8 or 16 bits a sample. */
export interface Samples {
  width: number;
  height: number;
  data: Uint8ClampedArray | Uint16Array;
}

/** In cd/m2: the white of paper (ITU-R BT.2408), and the peak of the screen that HLG is graded on. */
const [WHITE, HLG_PEAK] = [203, 1000];
/** Light up to this share of white is left as it is. All that is brighter is fitted into the rest. */
const KNEE = 0.5;
/** The peak is the light that this share of pixels exceeds, so that one glint does not dim the picture. */
const GLINTS = 0.001;
const SAMPLED_PIXELS = 100_000;
const LUMINANCE = [0.2627, 0.678, 0.0593];

/** Each curve from a stored value to light: the screen's in shares of white, or for HLG the scene's from 0 to 1. */
const CURVES = {
  pq(value: number): number {
    const power = value ** (32 / 2523);
    return (10_000 / WHITE) * (Math.max(0, power - 107 / 128) / (2413 / 128 - (2392 / 128) * power)) ** (8192 / 1305);
  },
  hlg: (value: number): number =>
    value <= 0.5 ? value ** 2 / 3 : (Math.exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12,
};

export function toneMap(
  { width, height, data }: Samples,
  { hdr = 'pq', chromaticities, limitedRange }: DeclaredColour,
): Pixels {
  const top = 256 ** data.BYTES_PER_ELEMENT - 1;
  const light = Float32Array.from({ length: top + 1 }, (_, level) => CURVES[hdr](fullRange(level / top, limitedRange)));
  const [red, green, blue] = primariesInSrgb(chromaticities);
  const colour = new Float64Array(3);
  /** Puts a pixel's light in `colour`, and returns its brightest channel. */
  const read = (at: number): number => {
    const r = light[data[at]];
    const g = light[data[at + 1]];
    const b = light[data[at + 2]];
    const gain =
      hdr === 'pq' ? 1 : (HLG_PEAK / WHITE) * (LUMINANCE[0] * r + LUMINANCE[1] * g + LUMINANCE[2] * b) ** 0.2;
    for (let channel = 0; channel < 3; channel++)
      colour[channel] = gain * (r * red[channel] + g * green[channel] + b * blue[channel]);
    return Math.max(colour[0], colour[1], colour[2]);
  };

  const stride = Math.ceil((width * height) / SAMPLED_PIXELS);
  const sample = Float32Array.from({ length: Math.floor((width * height) / stride) }, (_, index) =>
    read(4 * stride * index),
  );
  const peak = Math.max(1, sample.sort()[Math.floor((1 - GLINTS) * sample.length)]);
  const headroom = (peak - KNEE) / (1 - KNEE);

  const levelOf = levelTable();
  const mapped = new Uint8ClampedArray(data.length);
  for (let at = 0; at < data.length; at += 4) {
    // Reinhard's curve from the knee to the peak. One gain for all three channels keeps the hue.
    const brightest = read(at);
    const over = (brightest - KNEE) / (1 - KNEE);
    const gain = over > 0 ? (KNEE + ((1 - KNEE) * over * (1 + over / headroom ** 2)) / (1 + over)) / brightest : 1;
    for (let channel = 0; channel < 3; channel++) mapped[at + channel] = levelOf(gain * colour[channel]);
    mapped[at + 3] = (255 * data[at + 3]) / top;
  }
  return { width, height, data: mapped };
}
