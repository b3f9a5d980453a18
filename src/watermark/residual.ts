/** Adds a working-size change to a picture of any size. */
import type { Pixels, Plane } from '../image/pixels.ts';
import { lanczosTaps, resampleAcross } from '../image/resample.ts';
import { STRIP_BYTES, withKernels } from '../kernels/run.ts';

/** The R2 sequence (1/g and 1/g^2, where g^3 = g + 1), in units of 2^-32: a dither with no visible pattern. */
const [DITHER_X, DITHER_Y] = [0.7548776662, 0.569840291].map((share) => Math.round(share * 2 ** 32));

/** A change of luma, and perhaps of JPEG's Cb and Cr. Each plane covers the whole picture, at a size of its own. */
export interface Residual extends Plane {
  colour?: { blue: Plane; red: Plane };
}

/** The change is often under one grey level, so it is dithered: rounding would erase it or draw contours. */
export function addResidual({ width, height, data }: Pixels, residual: Residual): Pixels {
  const planes = residual.colour ? [residual, residual.colour.blue, residual.colour.red] : [residual];
  const widened = planes.map((plane) => resampleAcross(plane, lanczosTaps(plane.width, width)));
  const out = new Uint8Array(data.length);
  const pitch = 4 * width;
  withKernels(({ filterDown, addChange }, heap) => {
    const [luma, blue, red] = [0, 1, 2].map(() => heap.zeros(pitch));
    const rowFillers = widened.map((wide, index) => {
      const { count, first, weights } = lanczosTaps(wide.height, height);
      const [source, firsts, taps] = [wide.data, first, weights].map(heap.put);
      const row = [luma, blue, red][index];
      return (y: number) => filterDown(source, width, firsts + 4 * y, taps + 4 * y * count, count, 1, row);
    });
    const stripRows = Math.ceil(STRIP_BYTES / pitch);
    const strip = heap.reserve(stripRows * pitch);
    for (let top = 0; top < height; top += stripRows) {
      const bottom = Math.min(height, top + stripRows);
      heap.write(strip, data.subarray(top * pitch, bottom * pitch));
      for (let y = top; y < bottom; y++) {
        for (const fillRow of rowFillers) fillRow(y);
        const phase = (Math.imul(y, DITHER_Y) + DITHER_X) | 0;
        addChange(strip + (y - top) * pitch, width, luma, blue, red, phase, DITHER_X | 0);
      }
      out.set(heap.bytes(strip, (bottom - top) * pitch), top * pitch);
    }
  });
  return { width, height, data: new Uint8ClampedArray(out.buffer) };
}
