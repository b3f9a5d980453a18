/** What the two kinds of captioning model have in common. */
import { RawImage } from '@huggingface/transformers';
import type { Pixels } from '../image/pixels.ts';

/** A writer resizes its input itself, as transformers.js would use a canvas in a browser and sharp in Node. */
export interface Writer {
  write(pixels: Pixels): Promise<string>;
  /** The output of the picture's encoder, by which a GPU is tested. */
  encode(pixels: Pixels): Promise<Float32Array>;
}

/** Greedy, as in the paper. A caption runs to about a dozen tokens. */
export const GREEDY = { do_sample: false, num_beams: 1, max_new_tokens: 32 };

export function rawImageOf({ data, width, height }: Pixels): RawImage {
  return new RawImage(data, width, height, 4).rgb();
}
