/** Small operations on a picture's channels that reading and writing files need. */
import { STRIP_BYTES, withKernels } from '../../kernels/run.ts';
import type { Pixels } from '../pixels.ts';

export function isOpaque({ data }: Pixels): boolean {
  return withKernels((kernels, heap) => {
    const strip = heap.reserve(STRIP_BYTES);
    for (let at = 0; at < data.length; at += STRIP_BYTES) {
      heap.write(strip, data.subarray(at, at + STRIP_BYTES));
      if (!kernels.isOpaque(strip, Math.min(STRIP_BYTES, data.length - at) / 4)) return false;
    }
    return true;
  });
}

export function sameOpacity({ data: first }: Pixels, { data: second }: Pixels): boolean {
  for (let at = 3; at < first.length; at += 4) if (first[at] !== second[at]) return false;
  return true;
}

/** The picture on white, as a platform without transparency shows it. An opaque picture is returned as it is. */
export function flatten(pixels: Pixels): Pixels {
  if (isOpaque(pixels)) return pixels;
  const data = pixels.data.slice();
  for (let at = 0; at < data.length; at += 4) {
    const opacity = data[at + 3] / 255;
    for (let channel = at; channel < at + 3; channel++) data[channel] = 255 + (data[channel] - 255) * opacity;
    data[at + 3] = 255;
  }
  return { ...pixels, data };
}

/** Makes the same change to `target`, in place, that leads from `before` to `after`. */
export function addChange(target: Pixels, before: Pixels, after: Pixels): Pixels {
  const { data } = target;
  for (let at = 0; at < data.length; at++) data[at] += after.data[at] - before.data[at];
  return target;
}
