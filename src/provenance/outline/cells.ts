/** Exact mean colours of a picture over a grid of cells, with how much of each cell is clipped. */
import { LUMA } from '../../image/channel.ts';
import { createPlane, type Pixels, type Plane } from '../../image/pixels.ts';
import { STRIP_BYTES, withKernels } from '../../kernels/run.ts';
import { coverage, upright, type Placement } from '../../watermark/sync/placement.ts';

/** A channel this near white or black may have been clipped there, allowing for a codec's ripple. */
const [NEAR_WHITE, NEAR_BLACK] = [249, 6];

/** Upright planes of one size. Means are over the part of a cell that is present, flattened on white. */
export interface Cells {
  luma: Plane;
  /** JPEG's Cb and Cr, centred on 0. */
  blue: Plane;
  red: Plane;
  /** Shares of the luma that come from channels at white, and at black. */
  white: Plane;
  black: Plane;
  transparency: Plane;
  coverage: Plane;
}

/** Floats in one sum of kernels/cells.ts, and where its parts start. */
const [SUM, COLOUR, CLEAR, AT_WHITE, AT_BLACK] = [12, 0, 3, 4, 8];
/** The kernel counts in bytes. */
const MAX_ROWS = 255;

/** The edges of the cells along one axis, in pixels, cut to the bounds. */
function edgesOf(
  size: number,
  pixels: number,
  start: number,
  length: number,
  low: number,
  extent: number,
): Float64Array {
  return Float64Array.from(
    { length: size + 1 },
    (_, cell) => pixels * Math.max(0, Math.min(low + extent, 1, Math.max(low, start + (cell * length) / size))),
  );
}

function sumsOver({ width, data }: Pixels, columns: Float64Array, rows: Float64Array): Float32Array {
  const size = columns.length - 1;
  const [left, right, pitch] = [Math.floor(columns[0]), Math.ceil(columns[size]), 4 * width];
  const stripRows = Math.min(MAX_ROWS, Math.ceil((2 * STRIP_BYTES) / pitch));
  return withKernels(({ addCellRows, sumCells }, heap) => {
    const [strip, edges] = [heap.reserve(stripRows * pitch), heap.put(columns)];
    const [sums, totals] = [heap.reserve(4 * SUM * (width + 3)), heap.reserve(4 * SUM * size * size)];
    for (let row = 0; row < size; row++) {
      const [top, bottom] = [rows[row], rows[row + 1]];
      heap.floats(sums, SUM * (width + 3)).fill(0, SUM * left, SUM * (right + 3));
      for (let y = Math.floor(top); y < bottom;) {
        const weight = Math.min(y + 1, bottom) - Math.max(y, top);
        const count = weight < 1 ? 1 : Math.max(1, Math.min(stripRows, Math.floor(bottom) - y));
        heap.write(strip, data.subarray(y * pitch, (y + count) * pitch));
        addCellRows(strip, width, count, left, right, weight, NEAR_WHITE, NEAR_BLACK, sums);
        y += count;
      }
      sumCells(sums, edges, size, totals + 4 * SUM * size * row);
    }
    return heap.floats(totals, SUM * size * size).slice();
  });
}

function lumaAt(sums: Float32Array, at: number): number {
  return LUMA[0] * sums[at] + LUMA[1] * sums[at + 1] + LUMA[2] * sums[at + 2];
}

export function measureCells(pixels: Pixels, placement: Placement, size: number): Cells {
  const { frame, bounds, orientation } = placement;
  const columns = edgesOf(size, pixels.width, frame.x, frame.width, bounds.x, bounds.width);
  const rows = edgesOf(size, pixels.height, frame.y, frame.height, bounds.y, bounds.height);
  const sums = sumsOver(pixels, columns, rows);
  const planes = Array.from({ length: 6 }, () => createPlane(size, size));
  const [lumas, blues, reds, whites, blacks, clears] = planes.map(({ data }) => data);
  for (let row = 0, cell = 0; row < size; row++) {
    for (let column = 0; column < size; column++, cell++) {
      const area = (rows[row + 1] - rows[row]) * (columns[column + 1] - columns[column]);
      if (!(area > 0)) continue;
      const at = SUM * cell;
      lumas[cell] = lumaAt(sums, at + COLOUR) / area;
      blues[cell] = (sums[at + COLOUR + 2] / area - lumas[cell]) / 1.772;
      reds[cell] = (sums[at + COLOUR] / area - lumas[cell]) / 1.402;
      whites[cell] = lumaAt(sums, at + AT_WHITE) / area;
      blacks[cell] = lumaAt(sums, at + AT_BLACK) / area;
      clears[cell] = Math.min(1, sums[at + CLEAR] / 255 / area);
    }
  }
  const [luma, blue, red, white, black, transparency] = planes.map((plane) => upright(plane, orientation));
  return { luma, blue, red, white, black, transparency, coverage: coverage(size, placement) };
}
