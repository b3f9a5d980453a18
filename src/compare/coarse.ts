/** The coarse pictures that people compare by eye: the one that was signed, and the one at hand. */
import { base64 } from '@scure/base';
import { boxBlur } from '../image/blur.ts';
import { mapPlane, type Plane } from '../image/pixels.ts';
import { colourCellOf, LUMA_SIZE, type Appearance } from '../provenance/outline/appearance.ts';
import { colourStep, type Outline } from '../provenance/outline/outline.ts';
import type { Thumbnail } from './content-match.ts';

const MISSING = [128, 0, 0];

function thumbnail(colourAt: (cell: number, colourCell: number) => number[]): Thumbnail {
  const data = new Uint8ClampedArray(LUMA_SIZE * LUMA_SIZE * 3);
  for (let cell = 0; cell < LUMA_SIZE * LUMA_SIZE; cell++) {
    const [y, cb, cr] = colourAt(cell, colourCellOf(cell));
    data.set([y + 1.402 * cr, y - 0.344 * cb - 0.714 * cr, y + 1.772 * cb], cell * 3);
  }
  return { width: LUMA_SIZE, height: LUMA_SIZE, channels: 3, data: base64.encode(new Uint8Array(data)) };
}

/** Evens out the quantisation, which would show as a chequer, and stays within what was signed. */
function smoothed(plane: Plane, step: number): Float32Array {
  const mean = boxBlur(plane, 1).data;
  return mapPlane(plane, (value, at) => {
    const pull = mean[at] - value;
    return value + Math.max(-step / 2, Math.min(step / 2, pull / (1 + (pull / step) ** 4)));
  }).data;
}

export function signedThumbnail({ step, ...planes }: Outline): Thumbnail {
  const luma = smoothed(planes.luma, step);
  const [blue, red] = [planes.blue, planes.red].map((plane) => smoothed(plane, colourStep(step)));
  return thumbnail((cell, at) => [luma[cell], blue[at], red[at]]);
}

export function seenThumbnail({ cells, blue, red }: Appearance): Thumbnail {
  return thumbnail((cell, at) =>
    cells.coverage.data[cell] > 0 ? [cells.luma.data[cell], blue.data[at], red.data[at]] : MISSING,
  );
}
