/** Cuts a rectangle of whole pixels out of a picture. */
import { intersect, WHOLE, type Pixels, type Region } from './pixels.ts';

export interface Cutting {
  pixels: Pixels;
  /** Where it lay. */
  region: Region;
}

/** Takes the pixels that `wanted` covers by more than a tenth, and one at least. */
export function cutOut(source: Pixels, wanted: Region): Cutting {
  const inside = intersect(wanted, WHOLE);
  const span = (start: number, length: number, side: number): [number, number] => {
    const first = Math.min(side - 1, Math.floor(start * side + 0.1));
    return [first, Math.max(1, Math.ceil((start + length) * side - 0.1) - first)];
  };
  const [left, width] = span(inside.x, inside.width, source.width);
  const [top, height] = span(inside.y, inside.height, source.height);
  if (width === source.width && height === source.height) return { pixels: source, region: WHOLE };

  const data = new Uint8ClampedArray(4 * width * height);
  for (let y = 0; y < height; y++) {
    const start = 4 * ((top + y) * source.width + left);
    data.set(source.data.subarray(start, start + 4 * width), 4 * y * width);
  }
  const [x, y] = [left / source.width, top / source.height];
  return {
    pixels: { width, height, data },
    region: { x, y, width: width / source.width, height: height / source.height },
  };
}

/** `region` in shares of `outer`, where both are given in the same shares. It undoes `nest`. */
export function within(outer: Region, region: Region): Region {
  return {
    x: (region.x - outer.x) / outer.width,
    y: (region.y - outer.y) / outer.height,
    width: region.width / outer.width,
    height: region.height / outer.height,
  };
}

/** The share of `region` that lies in `other`. */
export function shareIn(region: Region, other: Region): number {
  const common = intersect(region, other);
  return (common.width * common.height) / (region.width * region.height);
}

/** Widens a region on every side by a share of its own size. */
export function widened({ x, y, width, height }: Region, share: number): Region {
  return {
    x: x - share * width,
    y: y - share * height,
    width: (1 + 2 * share) * width,
    height: (1 + 2 * share) * height,
  };
}
