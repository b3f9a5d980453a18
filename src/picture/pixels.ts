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
