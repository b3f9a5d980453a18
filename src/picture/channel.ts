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

export function channelOf({ width, height, data }: Pixels, mix: Mix = LUMA, minSamples = MIN_SAMPLES): Channel {
  const [boxWidth, boxHeight] = [width, height].map((side) => Math.max(1, Math.floor(side / minSamples)));
  const plane = createPlane(Math.ceil(width / boxWidth), Math.ceil(height / boxHeight));
  const [red, green, blue] = mix;
  const columns = new Float32Array(width);
  for (let row = 0; row < plane.height; row++) {
    const rows = Math.min(boxHeight, height - row * boxHeight);
    columns.fill(0);
    for (let line = 0, at = row * boxHeight * width * 4; line < rows; line++) {
      for (let x = 0; x < width; x++, at += 4) {
        const value = red * data[at] + green * data[at + 1] + blue * data[at + 2];
        const alpha = data[at + 3];
        columns[x] += alpha === 255 ? value : 255 - ((255 - value) * alpha) / 255;
      }
    }
    for (let x = 0, at = row * plane.width; x < width;) {
      const span = Math.min(boxWidth, width - x);
      let sum = 0;
      for (const end = x + span; x < end; x++) sum += columns[x];
      plane.data[at++] = sum / (span * rows);
    }
  }
  const extent = { x: 0, y: 0, width: width / boxWidth / plane.width, height: height / boxHeight / plane.height };
  return { plane, extent };
}

export function sampleChannel({ plane, extent }: Channel, width: number, height: number, region = WHOLE): Plane {
  return resample(plane, width, height, nest(extent, region));
}
