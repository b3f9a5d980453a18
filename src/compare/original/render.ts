/** Draws an opaque picture on another grid of pixels, as the program that made a copy would have. */
import { channelsOf, PRIMARIES, type Mix } from '../../image/channel.ts';
import { cutOut } from '../../image/cut.ts';
import { createPlane, type Pixels, type Plane, type Region } from '../../image/pixels.ts';
import { applyTaps, lanczosWeights, type Taps } from '../../image/resample.ts';
import { warp } from '../../image/warp.ts';
import { compose, invert, onto, quadOf, type Homography } from '../../watermark/sync/homography.ts';
import { boxAround } from '../../watermark/sync/polygon.ts';

export type Size = Pick<Pixels, 'width' | 'height'>;

/** How a copy was shrunk: with a proper filter, the same in linear light, or by sampling alone, which aliases. */
export const RESAMPLERS = ['filtered', 'linear-light', 'sampled'] as const;
export type Resampler = (typeof RESAMPLERS)[number];

const LOBES = 3;
/** Source pixels a side that are held as planes at once. */
const TILE = 1024;
const GAMMA = 2.2;
const LINEAR = Float32Array.from({ length: 256 }, (_, level) => (level / 255) ** GAMMA);

export function moved(x: number, y: number, scale = 1): Homography {
  return onto({ x, y, width: scale, height: scale });
}

/** Takes shares of a picture to its pixels. */
export function inPixels({ width, height }: Size): Homography {
  return onto({ x: 0, y: 0, width, height });
}

/** `box` is in whole pixels. */
export function cutBox(source: Pixels, box: Region): Pixels {
  return cutOut(source, boxAround(quadOf(invert(inPixels(source)), box))).pixels;
}

/** The whole pixels that lie within `margin` of a box, and in the picture. There is always one. */
export function pixelsAround(box: Region, margin: number, { width, height }: Size): Region {
  const span = (start: number, length: number, side: number): [number, number] => {
    const first = Math.max(0, Math.min(side - 1, Math.floor(start - margin)));
    return [first, Math.max(1, Math.min(side, Math.ceil(start + length + margin)) - first)];
  };
  const [[x, across], [y, down]] = [span(box.x, box.width, width), span(box.y, box.height, height)];
  return { x, y, width: across, height: down };
}

/** Source pixels to one pixel of a grid of this size. */
export function densityOf(toSource: Homography, { width, height }: Size): number {
  const [a, b, , d] = quadOf(toSource, { x: width / 2, y: height / 2, width: 1, height: 1 });
  return Math.sqrt(Math.abs((b[0] - a[0]) * (d[1] - a[1]) - (b[1] - a[1]) * (d[0] - a[0])));
}

/** `step` is negative in a mirror image. */
function tapsFor(source: number, target: number, start: number, step: number, sampled = false): Taps {
  const stretch = Math.max(1, Math.abs(step));
  const count = Math.min(source, sampled ? 2 : Math.ceil(2 * LOBES * stretch));
  const taps = { count, first: new Int32Array(target), weights: new Float32Array(target * count) };
  for (let index = 0; index < target; index++) {
    const centre = Math.max(0, Math.min(source - 1, start + (index + 0.5) * step - 0.5));
    const first = (taps.first[index] = Math.max(0, Math.min(source - count, Math.ceil(centre - count / 2))));
    if (count === 2) taps.weights.set([1 - centre + first, centre - first], 2 * index);
    else lanczosWeights(taps.weights, index * count, count, (first - centre) / stretch, 1 / stretch);
  }
  return taps;
}

function transposed({ width, height, data }: Plane): Plane {
  const result = createPlane(height, width);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) result.data[x * height + y] = data[y * width + x];
  return result;
}

function resampled(plane: Plane, toPlane: Homography, size: Size, sampled: boolean): Plane {
  const [a, b, c, d, e, f, g, h] = toPlane.map((value) => value / toPlane[8]);
  const along = (width: number, height: number, across: number, down: number): Plane =>
    applyTaps(plane, tapsFor(plane.width, width, c, across, sampled), tapsFor(plane.height, height, f, down, sampled));
  const none = (...values: number[]): boolean => values.every((value) => Math.abs(value) < 1e-11);
  if (none(b, d, g, h)) return along(size.width, size.height, a, e);
  if (none(a, e, g, h)) return transposed(along(size.height, size.width, b, d));

  // `warp` averages nothing, so the plane is first brought to the grid's density.
  const density = Math.max(1, densityOf(toPlane, size));
  const [across, down] = [plane.width, plane.height].map((side) =>
    tapsFor(side, Math.ceil(side / density), 0, density),
  );
  const small = applyTaps(plane, across, down);
  const toShares = invert(compose(moved(0, 0, density), inPixels(small)));
  return warp(small, size.width, size.height, compose(toShares, compose(toPlane, inPixels(size))));
}

/** `toSource` takes the grid's pixels to the source's. Past the source, its edge repeats. */
export function renderPlanes(
  source: Pixels,
  toSource: Homography,
  size: Size,
  mixes: readonly Mix[],
  resampler: Resampler = 'filtered',
): Plane[] {
  const reach = 2 * LOBES * Math.max(1, densityOf(toSource, size));
  const box = pixelsAround(boxAround(quadOf(compose(toSource, inPixels(size)))), reach, source);
  const toBox = compose(moved(-box.x, -box.y), toSource);
  return channelsOf(cutBox(source, box), mixes, Infinity).map(({ plane }) => {
    if (resampler !== 'linear-light') return resampled(plane, toBox, size, resampler === 'sampled');
    for (let at = 0; at < plane.data.length; at++) plane.data[at] = LINEAR[Math.round(plane.data[at])];
    const result = resampled(plane, toBox, size, false);
    const { data } = result;
    for (let at = 0; at < data.length; at++) data[at] = data[at] > 0 ? 255 * data[at] ** (1 / GAMMA) : 0;
    return result;
  });
}

/** Tile by tile, so that a large source is never held as planes. */
export function renderPixels(source: Pixels, toSource: Homography, size: Size, resampler?: Resampler): Pixels {
  const { width, height } = size;
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  const side = Math.ceil(TILE / Math.max(1, densityOf(toSource, size)));
  for (let top = 0; top < height; top += side) {
    for (let left = 0; left < width; left += side) {
      const tile = { width: Math.min(side, width - left), height: Math.min(side, height - top) };
      const toTile = compose(toSource, moved(left, top));
      const [red, green, blue] = renderPlanes(source, toTile, tile, PRIMARIES, resampler).map((plane) => plane.data);
      for (let y = 0, from = 0; y < tile.height; y++) {
        for (let to = 4 * ((top + y) * width + left), end = from + tile.width; from < end; from++, to += 4) {
          data[to] = red[from];
          data[to + 1] = green[from];
          data[to + 2] = blue[from];
        }
      }
    }
  }
  return { width, height, data };
}
