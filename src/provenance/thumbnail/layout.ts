/** The thumbnail's cells, numbered through its three planes: Y at 48x48, then Cb and Cr at 24x24. */
import type { Plane } from '../../image/pixels.ts';

export const THUMBNAIL_SIZE = 48;
export const LUMA_CELLS = THUMBNAIL_SIZE ** 2;
export const CELLS = 1.5 * LUMA_CELLS;

export const PLANES = [
  { first: 0, size: THUMBNAIL_SIZE },
  { first: LUMA_CELLS, size: THUMBNAIL_SIZE / 2 },
  { first: 1.25 * LUMA_CELLS, size: THUMBNAIL_SIZE / 2 },
] as const;

/** Views of one value a cell as the three planes. */
export function planesOf(values: Float32Array): Plane[] {
  return PLANES.map(({ first, size }) => ({
    width: size,
    height: size,
    data: values.subarray(first, first + size ** 2),
  }));
}

export function joinPlanes(planes: Plane[]): Float32Array {
  const values = new Float32Array(CELLS);
  planes.forEach(({ data }, plane) => values.set(data, PLANES[plane].first));
  return values;
}

/** Each cell's centre, in shares of the picture's width and height. */
export const [CENTRES_X, CENTRES_Y] = [new Float32Array(CELLS), new Float32Array(CELLS)];
for (const { first, size } of PLANES) {
  for (let at = 0; at < size * size; at++) {
    CENTRES_X[first + at] = ((at % size) + 0.5) / size;
    CENTRES_Y[first + at] = (Math.floor(at / size) + 0.5) / size;
  }
}

/** The sample of any square plane that a cell's centre lies in. */
export function sampleUnder({ width, data }: Plane, cell: number): number {
  return data[Math.floor(CENTRES_Y[cell] * width) * width + Math.floor(CENTRES_X[cell] * width)];
}
