/** Finds what stands by itself on a filled background, where the outline shows no sign of it. */
import { createPlane, mapPlane, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { LUMA_SIZE } from '../../provenance/outline/appearance.ts';
import type { Outline } from '../../provenance/outline/outline.ts';
import { cellOf } from '../swatch.ts';

/** Samples. A smaller island is a codec's ripple. */
const MIN_ISLAND = 4;
/** Grey levels by which a signed cell must be darker than the largest shape alone would make it. */
const MIN_DARKNESS = 3;
/** A share of a cell. With less proven clear, what surrounds an island may be a part of the picture in the same colour. */
const MIN_CLEAR = 0.25;

/** The connected sets of samples above 0, largest first. */
function shapesOf({ width, data }: Plane): number[][] {
  const left = Uint8Array.from(data, (value) => Number(value > 0));
  const shapes: number[][] = [];
  for (let start = left.indexOf(1); start >= 0; start = left.indexOf(1, start)) {
    const shape = [start];
    left[start] = 0;
    for (const at of shape) {
      for (const next of [at - width, at + width, at % width > 0 ? at - 1 : -1, (at + 1) % width > 0 ? at + 1 : -1]) {
        if (!left[next]) continue;
        left[next] = 0;
        shape.push(next);
      }
    }
    shapes.push(shape);
  }
  return shapes.sort((a, b) => b.length - a.length);
}

/**
 * 1 on each shape of `shown`, other than the largest, that stands in a cell which was `clear` at least in part, and that no
 * signed cell needs in order to be as dark as it is.
 */
export function unsignedIslands(signed: Outline, shown: Plane, luma: Plane, clear: Plane): Plane {
  const { width } = shown;
  const [largest = [], ...islands] = shapesOf(shown);
  const darkness = createPlane(width, width);
  for (const at of largest) darkness.data[at] = 255 - luma.data[at];
  const missing = mapPlane(
    pool(darkness, LUMA_SIZE),
    (given, cell) => 255 - signed.luma.data[cell] - signed.step / 2 - given,
  );
  const isUnsigned = (island: number[]): boolean => {
    const cells = island.map((at) => cellOf(at, width));
    return cells.some((at) => clear.data[at] > MIN_CLEAR) && cells.every((at) => missing.data[at] <= MIN_DARKNESS);
  };

  const marked = createPlane(width, width);
  for (const island of islands) {
    if (island.length >= MIN_ISLAND && isUnsigned(island)) for (const at of island) marked.data[at] = 1;
  }
  return marked;
}
