/** The signed thumbnail and the copy's own, as pictures that people compare by eye. */
import { base64 } from '@scure/base';
import { boxBlur } from '../image/blur.ts';
import { WHOLE } from '../image/pixels.ts';
import { resample } from '../image/resample.ts';
import { centreOf, lowerEdge, upperEdge, type SignedBins } from '../provenance/thumbnail/bins.ts';
import { CELLS, joinPlanes, LUMA_CELLS, planesOf, THUMBNAIL_SIZE } from '../provenance/thumbnail/layout.ts';
import type { ContentMatch, Thumbnail } from './content-match.ts';
import type { Recovered } from './thumbnail-recovery.ts';

function pictureOf(values: Float32Array): Thumbnail {
  const [, ...colour] = planesOf(values);
  const [cb, cr] = colour.map((plane) => resample(plane, THUMBNAIL_SIZE, THUMBNAIL_SIZE, WHOLE, WHOLE).data);
  const data = new Uint8ClampedArray(3 * LUMA_CELLS);
  for (let at = 0; at < LUMA_CELLS; at++) {
    data[3 * at] = values[at] + 1.402 * cr[at];
    data[3 * at + 1] = values[at] - 0.344 * cb[at] - 0.714 * cr[at];
    data[3 * at + 2] = values[at] + 1.772 * cb[at];
  }
  return { width: THUMBNAIL_SIZE, height: THUMBNAIL_SIZE, channels: 3, data: base64.encode(new Uint8Array(data)) };
}

/** From signed data alone: the bins' middles, evened out within the bins, as their dither would show as grain. */
function signedValues({ quantiser, bins }: SignedBins): Float32Array {
  const middles = new Float32Array(CELLS).map((_, cell) => centreOf(quantiser, cell, bins[cell]));
  const means = joinPlanes(planesOf(middles).map((plane) => boxBlur(plane, 1)));
  return means.map((mean, cell) =>
    Math.min(upperEdge(quantiser, cell, bins[cell]), Math.max(lowerEdge(quantiser, cell, bins[cell]), mean)),
  );
}

export function thumbnailPictures(recovered: Recovered): Pick<ContentMatch, 'signed' | 'seen'> {
  return { signed: pictureOf(signedValues(recovered)), seen: pictureOf(recovered.values) };
}
