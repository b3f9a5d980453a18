/** Resizing of whole pictures. The results are flattened on white. */
import { STRIP_BYTES, withKernels } from '../kernels/run.ts';
import { channelOf, PRIMARIES, sampleChannel } from './channel.ts';
import type { Pixels, Plane } from './pixels.ts';

/** Opaque pixels from planes of red, green and blue. */
export function pixelsFromPlanes(planes: readonly Plane[]): Pixels {
  const { width, height } = planes[0];
  const data = new Uint8ClampedArray(width * height * 4);
  withKernels(({ packPixels }, heap) => {
    const strips = planes.map(() => heap.reserve(STRIP_BYTES));
    const packed = heap.reserve(STRIP_BYTES);
    for (let at = 0; at < width * height; at += STRIP_BYTES / 4) {
      const count = Math.min(STRIP_BYTES / 4, width * height - at);
      planes.forEach((plane, index) => heap.write(strips[index], plane.data.subarray(at, at + count)));
      packPixels(strips[0], strips[1], strips[2], count, packed);
      new Uint8Array(data.buffer).set(heap.bytes(packed, 4 * count), 4 * at);
    }
  });
  return { width, height, data };
}

export function resizePixels(pixels: Pixels, width: number, height: number): Pixels {
  const resized = width !== pixels.width || height !== pixels.height;
  return pixelsFromPlanes(
    PRIMARIES.map((primary) => {
      const channel = channelOf(pixels, primary, 1.5 * Math.max(width, height));
      return resized ? sampleChannel(channel, width, height) : channel.plane;
    }),
  );
}

/** Shrinks a picture until its long side fits. It is never enlarged. */
export function fitWithin(pixels: Pixels, longSide: number): Pixels {
  const scale = Math.min(1, longSide / Math.max(pixels.width, pixels.height));
  const [width, height] = [pixels.width, pixels.height].map((side) => Math.max(1, Math.round(side * scale)));
  return resizePixels(pixels, width, height);
}
