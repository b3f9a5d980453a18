/** Resizing of whole pictures. The results are flattened on white. */
import { channelOf, sampleChannel, type Mix } from './channel.ts';
import type { Pixels } from './pixels.ts';

const PRIMARIES: Mix[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function resizePixels(pixels: Pixels, width: number, height: number): Pixels {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  const resized = width !== pixels.width || height !== pixels.height;
  PRIMARIES.forEach((primary, offset) => {
    const channel = channelOf(pixels, primary, 1.5 * Math.max(width, height));
    const values = (resized ? sampleChannel(channel, width, height) : channel.plane).data;
    for (let index = 0; index < values.length; index++) data[index * 4 + offset] = values[index];
  });
  return { width, height, data };
}

/** Shrinks a picture until its long side fits. It is never enlarged. */
export function fitWithin(pixels: Pixels, longSide: number): Pixels {
  const scale = Math.min(1, longSide / Math.max(pixels.width, pixels.height));
  const [width, height] = [pixels.width, pixels.height].map((side) => Math.max(1, Math.round(side * scale)));
  return resizePixels(pixels, width, height);
}
