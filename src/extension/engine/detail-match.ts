/** Compares two drawings of one picture at their own resolution, where a patch of a few pixels shows. */
import { boxBlur } from '../../image/blur.ts';
import { channelOf, LUMA, type Mix } from '../../image/channel.ts';
import type { Pixels, Plane } from '../../image/pixels.ts';

/**
 * In grey levels, after a blur of `radius`. All of 39 training photos stay within these as WebP 70, as JPEG 70,
 * sharpened, and shrunk with three kernels, and a cloned patch of 10 pixels exceeds them in 38. Codecs keep colour at half the resolution, so it is blurred more.
 */
const CHANNELS: { mix: Mix; radius: number; tolerance: number }[] = [
  { mix: LUMA, radius: 1, tolerance: 10 },
  { mix: [-0.169, -0.331, 0.5], radius: 2, tolerance: 12 },
  { mix: [0.5, -0.419, -0.081], radius: 2, tolerance: 12 },
];
/** Sites sharpen their small renditions, which overshoots an edge by up to this share of its height. */
const OVERSHOOT = 0.4;
/** Aliasing gives lone strays. This many in one cell are a mark. */
const MIN_STRAYS = 8;
const CELL = 12;

interface Range {
  low: number;
  high: number;
}

/** The two have one size. Resamplers move an edge by up to `slip` pixels. */
export function sameInDetail(a: Pixels, b: Pixels, slip = 1): boolean {
  return CHANNELS.every(({ mix, radius, tolerance }) => {
    const [first, second] = [a, b].map((pixels) => boxBlur(channelOf(pixels, mix, Infinity).plane, radius));
    const columns = Math.ceil(a.width / CELL);
    const strays = new Uint16Array(columns * Math.ceil(a.height / CELL));
    for (let at = 0; at < first.data.length; at++) {
      if (Math.abs(first.data[at] - second.data[at]) <= tolerance) continue;
      const [x, y] = [at % a.width, Math.floor(at / a.width)];
      const [here, there] = [first, second].map((plane) => rangeAround(plane, x, y, slip));
      const excess = Math.max(beyond(first.data[at], there), beyond(second.data[at], here));
      if (excess <= tolerance + OVERSHOOT * Math.min(here.high - here.low, there.high - there.low)) continue;
      if (++strays[Math.floor(y / CELL) * columns + Math.floor(x / CELL)] >= MIN_STRAYS) return false;
    }
    return true;
  });
}

function beyond(value: number, { low, high }: Range): number {
  return Math.max(low - value, value - high);
}

function rangeAround({ width, height, data }: Plane, x: number, y: number, reach: number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let row = Math.max(0, y - reach); row <= Math.min(height - 1, y + reach); row++) {
    for (let column = Math.max(0, x - reach); column <= Math.min(width - 1, x + reach); column++) {
      low = Math.min(low, data[row * width + column]);
      high = Math.max(high, data[row * width + column]);
    }
  }
  return { low, high };
}
