/** HiNet's Haar transform, and the planes on which its network works. */
import { channelsOf, LUMA, PRIMARIES } from '../../image/channel.ts';
import { createPlane, type Pixels, type Plane } from '../../image/pixels.ts';

/** Rows are the bands LL, HL, LH and HH. Columns are a 2x2 cell's pixels, row by row. Each is halved. */
const SIGNS = [
  [1, 1, 1, 1],
  [-1, 1, -1, 1],
  [-1, -1, 1, 1],
  [1, -1, -1, 1],
];

/** Twelve planes of half the size, by band and then by colour, from values of 0 to 1. An odd last row or column is left. */
export function toBands(pixels: Pixels): Plane[] {
  const colours = channelsOf(pixels, PRIMARIES, Infinity).map(({ plane }) => plane.data);
  const stride = pixels.width;
  return SIGNS.flatMap(([a, b, c, d]) =>
    colours.map((values) => {
      const band = createPlane(pixels.width >> 1, pixels.height >> 1);
      for (let y = 0, index = 0; y < band.height; y++) {
        for (let x = 0, at = 2 * y * stride; x < band.width; x++, at += 2) {
          const sum = a * values[at] + b * values[at + 1] + c * values[at + stride] + d * values[at + stride + 1];
          band.data[index++] = sum / (2 * 255);
        }
      }
      return band;
    }),
  );
}

/** The luma, from 0 to 255, of the picture that has these bands. */
export function lumaOf(bands: Plane[]): Plane {
  const { width, height } = bands[0];
  const luma = createPlane(2 * width, 2 * height);
  bands.forEach(({ data }, channel) => {
    SIGNS[Math.floor(channel / 3)].forEach((sign, pixel) => {
      const weight = (sign * LUMA[channel % 3] * 255) / 2;
      for (let y = 0; y < height; y++) {
        const row = (2 * y + (pixel >> 1)) * luma.width + (pixel & 1);
        for (let x = 0; x < width; x++) luma.data[row + 2 * x] += weight * data[y * width + x];
      }
    });
  });
  return luma;
}
