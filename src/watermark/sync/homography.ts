/** Projective maps of the plane, by which a tilted or slanted picture lies in a file. */
import { WHOLE, type Region } from '../../image/pixels.ts';
import type { Homography } from '../../image/warp.ts';
import { cornersOf, type Point } from './polygon.ts';

export type { Homography };

/** Takes the unit square to a region. */
export function onto({ x, y, width, height }: Region): Homography {
  return [width, 0, x, 0, height, y, 0, 0, 1];
}

/** Takes the unit square to four corners, clockwise from the top left (Heckbert, 1989). */
export function ontoQuad([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]: Point[]): Homography {
  const [bendX, bendY] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const area = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const g = (bendX * (y3 - y2) - (x3 - x2) * bendY) / area;
  const h = ((x1 - x2) * bendY - bendX * (y1 - y2)) / area;
  return [x1 - x0 + g * x1, x3 - x0 + h * x3, x0, y1 - y0 + g * y1, y3 - y0 + h * y3, y0, g, h, 1];
}

export function project([a, b, c, d, e, f, g, h, i]: Homography, [x, y]: Point): Point {
  const depth = g * x + h * y + i;
  return [(a * x + b * y + c) / depth, (d * x + e * y + f) / depth];
}

/** Where a region's corners go. */
export function quadOf(map: Homography, region = WHOLE): Point[] {
  return cornersOf(region).map((corner) => project(map, corner));
}

/** `inner` first, then `outer`. */
export function compose(outer: Homography, inner: Homography): Homography {
  const at = (row: number, column: number): number =>
    outer[row] * inner[column] + outer[row + 1] * inner[column + 3] + outer[row + 2] * inner[column + 6];
  return [at(0, 0), at(0, 1), at(0, 2), at(3, 0), at(3, 1), at(3, 2), at(6, 0), at(6, 1), at(6, 2)];
}

/** The adjugate, which is the inverse up to a factor that does not matter. */
export function invert([a, b, c, d, e, f, g, h, i]: Homography): Homography {
  return [
    e * i - f * h,
    c * h - b * i,
    b * f - c * e,
    f * g - d * i,
    a * i - c * g,
    c * d - a * f,
    d * h - e * g,
    b * g - a * h,
    a * e - b * d,
  ];
}

/** A corner may be this far off square, in shares of the sides: a twentieth of a working pixel, or a turn of 0.03 degrees. */
const SQUARE = 0.00026;

/** The region that the unit square goes to, unless it is tilted or slanted. */
export function uprightRegion(map: Homography, tolerance = SQUARE): Region | undefined {
  const [a, b, c, d] = quadOf(map);
  const [x, y] = [(a[0] + d[0]) / 2, (a[1] + b[1]) / 2];
  const [width, height] = [(b[0] + c[0]) / 2 - x, (c[1] + d[1]) / 2 - y];
  const across = Math.max(Math.abs(a[0] - d[0]), Math.abs(b[0] - c[0])) / width;
  const down = Math.max(Math.abs(a[1] - b[1]), Math.abs(c[1] - d[1])) / height;
  return width > 0 && height > 0 && Math.max(across, down) < 2 * tolerance ? { x, y, width, height } : undefined;
}
