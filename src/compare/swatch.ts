/** A copy's colours, upright and at the working size, for the allowances that need more than the means of cells. */
import { channelsOf, LUMA, PRIMARIES } from '../image/channel.ts';
import { createPlane, type Pixels, type Plane } from '../image/pixels.ts';
import { pool } from '../image/pool.ts';
import { LUMA_SIZE } from '../provenance/outline/appearance.ts';
import { gridFor } from '../watermark/code/grid.ts';
import { STANDARD_QR } from '../watermark/code/qr.ts';
import { workingPicture } from '../watermark/inn/working.ts';
import { coverage, type Placement } from '../watermark/sync/placement.ts';

export type Triple = [number, number, number];

export interface Swatch {
  /** Red, green and blue. */
  channels: Plane[];
  present: Plane;
}

export function swatchOf(pixels: Pixels, placement: Placement): Swatch {
  const cells = gridFor(STANDARD_QR.size).size;
  const channels = channelsOf(pixels, PRIMARIES).map((channel) => workingPicture(channel, placement, cells).luma);
  // The resampler overshoots beside an edge.
  for (const { data } of channels)
    for (let at = 0; at < data.length; at++) data[at] = Math.min(255, Math.max(0, data[at]));
  return { channels, present: coverage(channels[0].width, placement) };
}

export function mapSwatch({ channels }: Swatch, map: (red: number, green: number, blue: number) => number): Plane {
  const [red, green, blue] = channels.map(({ data }) => data);
  const plane = createPlane(channels[0].width, channels[0].height);
  for (let at = 0; at < red.length; at++) plane.data[at] = map(red[at], green[at], blue[at]);
  return plane;
}

/** The mean of a plane of the swatch's size over what is present of each of `size` by `size` cells. */
export function meansOf({ present }: Swatch, plane: Plane, size: number): Plane {
  return pool(plane, size, present);
}

/** The luma cell that a sample of a plane `width` wide lies in. */
export function cellOf(sample: number, width: number): number {
  const block = width / LUMA_SIZE;
  return Math.floor(sample / width / block) * LUMA_SIZE + Math.floor((sample % width) / block);
}

export function lumaOf(red: number, green: number, blue: number): number {
  return LUMA[0] * red + LUMA[1] * green + LUMA[2] * blue;
}

/** JPEG's Y, Cb and Cr, with the last two centred on 0. */
export function toYcc(red: number, green: number, blue: number): Triple {
  const luma = lumaOf(red, green, blue);
  return [luma, (blue - luma) / 1.772, (red - luma) / 1.402];
}

export function toRgb(luma: number, cb: number, cr: number): Triple {
  return [luma + 1.402 * cr, luma - 0.344 * cb - 0.714 * cr, luma + 1.772 * cb];
}
