/** The coarse pictures that people compare by eye: the one that was signed, and the one at hand. */
import { base64 } from '@scure/base';
import type { Thumbnail } from '../verdict/finding.ts';
import { colourCellOf, colourStep, LUMA_SIZE, type Appearance, type Fingerprint } from './fingerprint.ts';

const MISSING = [128, 0, 0];

function thumbnail(colourAt: (cell: number, colourCell: number) => number[]): Thumbnail {
  const data = new Uint8ClampedArray(LUMA_SIZE * LUMA_SIZE * 3);
  for (let cell = 0; cell < LUMA_SIZE * LUMA_SIZE; cell++) {
    const [y, cb, cr] = colourAt(cell, colourCellOf(cell));
    data.set([y + 1.402 * cr, y - 0.344 * cb - 0.714 * cr, y + 1.772 * cb], cell * 3);
  }
  return { width: LUMA_SIZE, height: LUMA_SIZE, channels: 3, data: base64.encode(new Uint8Array(data)) };
}

export function signedThumbnail({ step, luma, blue, red }: Fingerprint): Thumbnail {
  const colour = colourStep(step);
  return thumbnail((cell, at) => [luma.data[cell] * step, blue.data[at] * colour, red.data[at] * colour]);
}

export function seenThumbnail({ cells, blue, red }: Appearance): Thumbnail {
  return thumbnail((cell, at) =>
    cells.coverage.data[cell] > 0 ? [cells.luma.data[cell], blue.data[at], red.data[at]] : MISSING,
  );
}
