/** The few drawing operations that evidence pictures are made with. */
import type { Thumbnail } from '../../compare/content-match.ts';
import type { Pixels } from '../../image/pixels.ts';

export type Colour = readonly [red: number, green: number, blue: number];

/** A rectangle in pixels. It may reach past the picture's edges. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function whitePicture(width: number, height: number): Pixels {
  return { width, height, data: new Uint8ClampedArray(4 * width * height).fill(255) };
}

export function fillBox({ width, height, data }: Pixels, box: Box, colour: Colour): void {
  for (let y = Math.max(0, box.top); y < Math.min(height, box.bottom); y++) {
    for (let x = Math.max(0, box.left); x < Math.min(width, box.right); x++) data.set(colour, 4 * (y * width + x));
  }
}

/** Draws a thumbnail over `box` in sharp-edged cells, which claim no more detail than it has. */
export function drawCells(target: Pixels, { width, height, channels, data }: Thumbnail, box: Box): void {
  const values = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
  const x = (column: number): number => box.left + Math.round((column * (box.right - box.left)) / width);
  const y = (row: number): number => box.top + Math.round((row * (box.bottom - box.top)) / height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const at = channels * (row * width + column);
      const [red, green = red, blue = red] = values.subarray(at, at + channels);
      fillBox(target, { left: x(column), top: y(row), right: x(column + 1), bottom: y(row + 1) }, [red, green, blue]);
    }
  }
}
