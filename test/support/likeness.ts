/** How alike two pictures look. */
import type { Pixels } from '../../src/image/pixels.ts';
import { psnrOf } from '../../src/image/psnr.ts';

/** PSNR, or zero if the sizes differ. */
export function likeness(first: Pixels, second: Pixels): number {
  return first.width === second.width && first.height === second.height ? psnrOf(first, second) : 0;
}
