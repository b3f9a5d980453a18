/** What platforms do to an upload, tried on every seal with real encoders. */
import type { Pixels } from '../image/pixels.ts';
import { fitWithin } from '../image/resize.ts';

export interface Trial {
  channel: string;
  description: string;
  longSide: number;
  format: 'jpeg' | 'webp';
  quality: number;
}

export interface SizedTrial extends Trial {
  sized: Pixels;
}

/** From the largest down. */
export const TRIALS: readonly Trial[] = [
  { channel: 'feed', description: '1080 px, JPEG 75', longSide: 1080, format: 'jpeg', quality: 75 },
  { channel: 'heavy', description: '1080 px, JPEG 50', longSide: 1080, format: 'jpeg', quality: 50 },
  { channel: 'webp', description: '1000 px, WebP 75', longSide: 1000, format: 'webp', quality: 75 },
  { channel: 'thumbnail', description: '480 px, JPEG 75', longSide: 480, format: 'jpeg', quality: 75 },
];

/** Each trial with the picture at its size, flattened on white. Each size is made from the one before. */
export function sizedForTrials(pixels: Pixels): SizedTrial[] {
  let sized: Pixels | undefined;
  return TRIALS.map((trial) => {
    if (!sized || Math.max(sized.width, sized.height) > trial.longSide)
      sized = fitWithin(sized ?? pixels, trial.longSide);
    return { ...trial, sized };
  });
}
