/** Resizing of whole pictures. The results are flattened on white. */
import { withKernels, type Heap, type Kernels } from '../kernels/run.ts';
import { boxFor } from './channel.ts';
import type { Pixels, Plane } from './pixels.ts';
import { lanczosTaps } from './resample.ts';

/** Bytes of a pixel as four floats. */
const VECTOR = 16;
/** Boxes leave this many samples for each pixel of the result's long side. */
const OVERSAMPLING = 1.5;
/** Rows that the window holds beyond the filter's own, before it has to slide. */
const SPARE_ROWS = 24;

/** Returns a function that averages one row of boxes, and gives the address of its vectors. */
function boxRows(
  kernels: Kernels,
  heap: Heap,
  pixels: Pixels,
  boxWidth: number,
  boxHeight: number,
): (row: number) => number {
  const { width, height, data } = pixels;
  const bytes = VECTOR * Math.ceil(width / boxWidth);
  const [line, zeros, means] = [heap.reserve(4 * width), heap.zeros(bytes), heap.reserve(bytes)];
  return (row) => {
    const lines = Math.min(boxHeight, height - row * boxHeight);
    for (let y = row * boxHeight, base = zeros; y < row * boxHeight + lines; y++, base = means) {
      heap.write(line, data.subarray(4 * width * y, 4 * width * (y + 1)));
      kernels.addPixelBoxes(line, width, boxWidth, 1 / lines, base, means);
    }
    return means;
  };
}

/** Boxes, then Lanczos-3. The rows stream through a short window, so it needs little more memory than its result. */
export function resizePixels(pixels: Pixels, width: number, height: number): Pixels {
  const data = new Uint8Array(4 * width * height);
  const sides = [pixels.width, pixels.height];
  const boxes = sides.map((side) => boxFor(side, OVERSAMPLING * Math.max(width, height)));
  const [across, down] = [width, height].map((target, axis) => {
    const samples = sides[axis] / boxes[axis];
    return lanczosTaps(Math.ceil(samples), target, [0, samples / Math.ceil(samples)]);
  });
  withKernels((kernels, heap) => {
    const boxRow = boxRows(kernels, heap, pixels, boxes[0], boxes[1]);
    const [pitch, capacity] = [VECTOR * width, down.count + SPARE_ROWS];
    const [window, vectors, packed] = [capacity * pitch, pitch, 4 * width].map(heap.reserve);
    const [columns, columnWeights, weights] = [across.first, across.weights, down.weights].map(heap.put);
    const zero = heap.zeros(4);
    let [top, next] = [0, 0];

    function resampledRow(y: number): number {
      const first = down.first[y];
      if (first + down.count > top + capacity) {
        heap.bytes(window, capacity * pitch).copyWithin(0, (first - top) * pitch, (next - top) * pitch);
        top = first;
      }
      for (; next < first + down.count; next++) {
        kernels.filterPixels(boxRow(next), columns, columnWeights, across.count, width, window + (next - top) * pitch);
      }
      const taps = weights + 4 * y * down.count;
      kernels.filterDown(window + (first - top) * pitch, 4 * width, zero, taps, down.count, 1, vectors);
      return vectors;
    }

    const rowAt = width === pixels.width && height === pixels.height ? boxRow : resampledRow;
    for (let y = 0; y < height; y++) {
      kernels.packPixels(rowAt(y), width, packed);
      data.set(heap.bytes(packed, 4 * width), 4 * width * y);
    }
  });
  return { width, height, data: new Uint8ClampedArray(data.buffer) };
}

/** Opaque pixels from planes of red, green and blue. */
export function pixelsFromPlanes(planes: readonly Plane[]): Pixels {
  const { width, height } = planes[0];
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  planes.forEach(({ data: levels }, offset) => {
    for (let at = 0; at < levels.length; at++) data[4 * at + offset] = levels[at];
  });
  return { width, height, data };
}

/** Shrinks a picture until its long side fits. It is never enlarged. */
export function fitWithin(pixels: Pixels, longSide: number): Pixels {
  const scale = Math.min(1, longSide / Math.max(pixels.width, pixels.height));
  const [width, height] = [pixels.width, pixels.height].map((side) => Math.max(1, Math.round(side * scale)));
  return resizePixels(pixels, width, height);
}
