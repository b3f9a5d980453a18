/** One channel of a picture, flattened on white and averaged down to a size that is cheap to resample. */
import { STRIP_BYTES, withKernels, type Heap, type HeapPlane, type Kernels } from '../kernels/run.ts';
import { nest, WHOLE, type Pixels, type Plane, type Region } from './pixels.ts';
import { resample, resampleFrom } from './resample.ts';

/** Shares of red, green and blue. */
export type Mix = readonly [number, number, number];

/** ITU-R BT.601, which is the plane that JPEG and WebP keep best. */
export const LUMA: Mix = [0.299, 0.587, 0.114];

export const PRIMARIES: readonly Mix[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Boxes leave at least this many samples a side, at which they dim the finest carrier by under 4%. */
const MIN_SAMPLES = 480;

export interface Channel {
  plane: Plane;
  /** The part of the plane that the picture covers: its last boxes may be partly empty. */
  extent: Region;
}

/** The widest box that leaves `minSamples` along a side. */
export function boxFor(side: number, minSamples: number): number {
  return Math.max(1, Math.floor(side / minSamples)) | 0;
}

function mixChannels(
  { addMixedRow, averageBoxes }: Kernels,
  heap: Heap,
  { width, height, data }: Pixels,
  mixes: readonly Mix[],
  minSamples: number,
): { planes: HeapPlane[]; extent: Region } {
  const [boxWidth, boxHeight] = [boxFor(width, minSamples), boxFor(height, minSamples)];
  const [across, down] = [Math.ceil(width / boxWidth), Math.ceil(height / boxHeight)];
  const pitch = 4 * width;
  const stripRows = Math.ceil(STRIP_BYTES / (pitch * boxHeight));
  const [strip, columns, zeros] = [heap.reserve(stripRows * boxHeight * pitch), heap.reserve(pitch), heap.zeros(pitch)];
  const planes = mixes.map(() => heap.reservePlane(across, down));
  for (let top = 0; top < down; top += stripRows) {
    const count = Math.min(stripRows, down - top);
    heap.write(strip, data.subarray(top * boxHeight * pitch, (top + count) * boxHeight * pitch));
    mixes.forEach(([red, green, blue], index) => {
      for (let row = 0; row < count; row++) {
        const lines = Math.min(boxHeight, height - (top + row) * boxHeight);
        const out = planes[index].address + 4 * (top + row) * across;
        const sums = boxWidth * lines === 1 ? out : columns;
        for (let line = 0; line < lines; line++) {
          addMixedRow(strip + (row * boxHeight + line) * pitch, width, red, green, blue, line ? sums : zeros, sums);
        }
        if (sums !== out) averageBoxes(columns, width, boxWidth, lines, out);
      }
    });
  }
  return { planes, extent: { x: 0, y: 0, width: width / boxWidth / across, height: height / boxHeight / down } };
}

/** Several channels, from one pass over the pixels. */
export function channelsOf(pixels: Pixels, mixes: readonly Mix[], minSamples = MIN_SAMPLES): Channel[] {
  return withKernels((kernels, heap) => {
    const { planes, extent } = mixChannels(kernels, heap, pixels, mixes, minSamples);
    return planes.map((plane) => ({ plane: heap.takePlane(plane), extent }));
  });
}

/** `sampleChannel` of each of `channelsOf`, without copying the channels out. */
export function samplePixels(
  pixels: Pixels,
  mixes: readonly Mix[],
  width: number,
  height: number,
  region = WHOLE,
  bounds = WHOLE,
): Plane[] {
  return withKernels((kernels, heap) => {
    const { planes, extent } = mixChannels(kernels, heap, pixels, mixes, MIN_SAMPLES);
    return planes.map((plane) =>
      resampleFrom(kernels, heap, plane, width, height, nest(extent, region), nest(extent, bounds)),
    );
  });
}

export function channelOf(pixels: Pixels, mix: Mix = LUMA, minSamples = MIN_SAMPLES): Channel {
  return channelsOf(pixels, [mix], minSamples)[0];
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
