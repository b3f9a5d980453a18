/**
 * What a seal says of a picture's transparency. Its coarse pictures are flattened on white, so without this, white
 * content could be painted into a clear area and show on a dark page.
 */
import type { Pixels } from '../image/pixels.ts';

export const ALPHA_BYTES = 3;

/** An alpha between these is neither clear nor opaque. */
const [CLEAR, OPAQUE] = [15, 240];

export interface Alpha {
  /** The mean alpha, from 0 to 1. Resampling keeps it. */
  opacity: number;
  /** The share of pixels that are partly see-through, as in a feathered edge or a shadow. */
  soft: number;
}

export function alphaOf({ width, height, data }: Pixels): Alpha {
  let [sum, soft] = [0, 0];
  for (let at = 3; at < data.length; at += 4) {
    sum += data[at];
    if (data[at] > CLEAR && data[at] < OPAQUE) soft++;
  }
  return { opacity: sum / (255 * width * height), soft: soft / (width * height) };
}

/** The opacity in 65,535ths, big-endian, then the soft share in 255ths, rounded up. */
export function encodeAlpha({ opacity, soft }: Alpha): Uint8Array {
  const scaled = Math.round(opacity * 0xffff);
  return Uint8Array.of(scaled >> 8, scaled & 0xff, Math.ceil(soft * 0xff));
}

export function decodeAlpha([high, low, soft]: Uint8Array): Alpha {
  return { opacity: ((high << 8) | low) / 0xffff, soft: soft / 0xff };
}
