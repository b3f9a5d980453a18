/** A picture's own thumbnail: its Y, Cb and Cr, reduced with a Lanczos filter. */
import { LUMA, samplePixels, type Mix } from '../../image/channel.ts';
import { WHOLE, type Pixels, type Plane } from '../../image/pixels.ts';
import { resample } from '../../image/resample.ts';
import { AS_SEALED, upright, type Placement } from '../../watermark/sync/placement.ts';
import { joinPlanes, PLANES } from './layout.ts';

/** The thumbnail is reduced from planes of this size. */
export const FINE_SIZE = 192;

/** JPEG's Y, Cb and Cr, the last two centred on 0. */
export const MIXES: Mix[] = [LUMA, [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]];

export interface Measurement {
  /** Y, Cb and Cr at `FINE_SIZE`, upright. */
  fine: Plane[];
  /** By cell. */
  values: Float32Array;
}

export function reduce(fine: Plane[]): Float32Array {
  return joinPlanes(PLANES.map(({ size }, plane) => resample(fine[plane], size, size, WHOLE, WHOLE)));
}

export function measureThumbnail(pixels: Pixels, { frame, bounds, orientation }: Placement = AS_SEALED): Measurement {
  const fine = samplePixels(pixels, MIXES, FINE_SIZE, FINE_SIZE, frame, bounds).map((plane) =>
    upright(plane, orientation),
  );
  return { fine, values: reduce(fine) };
}
