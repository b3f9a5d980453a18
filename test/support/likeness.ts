/** How alike two pictures look. */
import { flatten } from '../../src/files/channels.ts';
import type { Pixels } from '../../src/picture/pixels.ts';

/** PSNR over the colour channels of both pictures laid on white. Zero if their sizes differ. */
export function likeness(first: Pixels, second: Pixels): number {
  if (first.width !== second.width || first.height !== second.height) return 0;
  const [a, b] = [flatten(first).data, flatten(second).data];
  let error = 0;
  for (let at = 0; at < a.length; at++) error += (a[at] - b[at]) ** 2;
  return 10 * Math.log10((255 ** 2 * 0.75 * a.length) / error);
}
