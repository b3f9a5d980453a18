/** Turns marked cells into rectangles that can be laid over a picture. */
import type { Plane, Region } from '../image/pixels.ts';

/** Rectangles, in shares of the plane, that cover exactly its samples above 0. */
export function regionsOf({ width, height, data }: Plane): Region[] {
  const boxes: Region[] = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!(data[y * width + x] > 0)) continue;
      const start = x;
      while (x < width && data[y * width + x] > 0) x++;
      const above = boxes.find((box) => box.x === start && box.width === x - start && box.y + box.height === y);
      if (above) above.height++;
      else boxes.push({ x: start, y, width: x - start, height: 1 });
    }
  }
  return boxes.map((box) => ({
    x: box.x / width,
    y: box.y / height,
    width: box.width / width,
    height: box.height / height,
  }));
}
