/** The two shapes in which the stages hold a picture. */

/** Upright sRGB pixels, four bytes each (RGBA, alpha not premultiplied), row by row. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}

/** One channel of real values, row by row. */
export interface Plane {
  width: number;
  height: number;
  data: Float32Array;
}

/** A rectangle in shares of a picture's width and height, from its top left corner. */
export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function createPlane(width: number, height: number): Plane {
  return { width, height, data: new Float32Array(width * height) };
}

export function mapPlane({ width, height, data }: Plane, map: (value: number, index: number) => number): Plane {
  const mapped = new Float32Array(width * height);
  for (let index = 0; index < mapped.length; index++) mapped[index] = map(data[index], index);
  return { width, height, data: mapped };
}

export const WHOLE: Region = { x: 0, y: 0, width: 1, height: 1 };

/** `inner`, which is given in shares of `outer`, in the shares that `outer` is given in. */
export function nest(outer: Region, inner: Region): Region {
  return {
    x: outer.x + inner.x * outer.width,
    y: outer.y + inner.y * outer.height,
    width: inner.width * outer.width,
    height: inner.height * outer.height,
  };
}

export function intersect(a: Region, b: Region): Region {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  return { x, y, width, height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y) };
}

export function areSame(a: Pixels, b: Pixels): boolean {
  if (a.width !== b.width || a.height !== b.height) return false;
  for (let at = 0; at < a.data.length; at++) if (a.data[at] !== b.data[at]) return false;
  return true;
}
