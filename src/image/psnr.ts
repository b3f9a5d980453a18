/** Peak signal-to-noise ratio. */
import type { Pixels } from './pixels.ts';

/** In dB, over red, green and blue of two pictures of one size, each flattened on white. */
export function psnrOf({ data: a }: Pixels, { data: b }: Pixels): number {
  let squares = 0;
  for (let at = 0; at < a.length; at += 4) {
    for (let offset = at; offset < at + 3; offset++) {
      const difference = (255 - a[offset]) * a[at + 3] - (255 - b[offset]) * b[at + 3];
      squares += difference * difference;
    }
  }
  return 10 * Math.log10((255 ** 4 * 0.75 * a.length) / squares);
}
