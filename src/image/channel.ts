/** One channel of a picture, flattened on white and averaged down to a size that is cheap to resample. */
import { createPlane, nest, WHOLE, type Pixels, type Plane, type Region } from './pixels.ts';
import { resample } from './resample.ts';

/** Shares of red, green and blue. */
export type Mix = readonly [number, number, number];

/** ITU-R BT.601, which is the plane that JPEG and WebP keep best. */
export const LUMA: Mix = [0.299, 0.587, 0.114];

/** Boxes leave at least this many samples a side, at which they dim the finest carrier by under 4%. */
const MIN_SAMPLES = 480;

export interface Channel {
  plane: Plane;
  /** The part of the plane that the picture covers: its last boxes may be partly empty. */
  extent: Region;
}

function addRow(data: Uint8ClampedArray, start: number, mix: Mix, columns: Float32Array): void {
  const red = mix[0];
  const green = mix[1];
  const blue = mix[2];
  const white = 255 * (red + green + blue);
  for (let x = 0, at = start * 4; x < columns.length; x++, at += 4) {
    const value = red * data[at] + green * data[at + 1] + blue * data[at + 2];
    const alpha = data[at + 3];
    columns[x] += alpha === 255 ? value : white + ((value - white) * alpha) / 255;
  }
}

function averageBoxes(columns: Float32Array, boxWidth: number, rows: number, out: Float32Array): void {
  for (let x = 0, at = 0; x < columns.length; at++) {
    const span = Math.min(boxWidth, columns.length - x);
    let sum = 0;
    for (const end = x + span; x < end; x++) sum += columns[x];
    out[at] = sum / (span * rows);
  }
}

export function channelOf({ width, height, data }: Pixels, mix: Mix = LUMA, minSamples = MIN_SAMPLES): Channel {
  const boxWidth = Math.max(1, Math.floor(width / minSamples)) | 0;
  const boxHeight = Math.max(1, Math.floor(height / minSamples)) | 0;
  const plane = createPlane(Math.ceil(width / boxWidth), Math.ceil(height / boxHeight));
  const columns = new Float32Array(width);
  for (let row = 0; row < plane.height; row++) {
    const rows = Math.min(boxHeight, height - row * boxHeight);
    const out = plane.data.subarray(row * plane.width, (row + 1) * plane.width);
    const sums = boxWidth * rows === 1 ? out : columns.fill(0);
    for (let line = 0; line < rows; line++) addRow(data, (row * boxHeight + line) * width, mix, sums);
    if (sums !== out) averageBoxes(columns, boxWidth, rows, out);
  }
  const extent = { x: 0, y: 0, width: width / boxWidth / plane.width, height: height / boxHeight / plane.height };
  return { plane, extent };
}

export function sampleChannel(
  { plane, extent }: Channel,
  width: number,
  height: number,
  region = WHOLE,
  bounds = WHOLE,
): Plane {
  return resample(plane, width, height, nest(extent, region), nest(extent, bounds));
}
