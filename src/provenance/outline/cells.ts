/** Exact mean colours of a picture over a grid of cells, with how much of each cell is clipped. */
import { LUMA } from '../../image/channel.ts';
import { createPlane, mapPlane, type Pixels, type Plane } from '../../image/pixels.ts';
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

const SUMS = 7;

/** The span of each cell along one axis, in pixels, cut to the bounds. */
function spans(size: number, pixels: number, start: number, length: number, low: number, extent: number): number[][] {
  const edge = (cell: number): number =>
    pixels * Math.min(low + extent, 1, Math.max(low, start + (cell * length) / size));
  return Array.from({ length: size }, (_, cell) => [edge(cell), edge(cell + 1)]);
}

function overlap(pixel: number, from: number, to: number): number {
  return Math.min(pixel + 1, to) - Math.max(pixel, from);
}

function lumaShare(red: boolean, green: boolean, blue: boolean): number {
  return (red ? LUMA[0] : 0) + (green ? LUMA[1] : 0) + (blue ? LUMA[2] : 0);
}

function addRow({ width, data }: Pixels, y: number, weight: number, sums: Float64Array): void {
  for (let at = y * width * 4, to = 0; to < sums.length; at += 4, to += SUMS) {
    const clear = (255 - data[at + 3]) * (1 / 255);
    const red = data[at];
    const green = data[at + 1];
    const blue = data[at + 2];
    sums[to] += weight * (red + (255 - red) * clear);
    sums[to + 1] += weight * (green + (255 - green) * clear);
    sums[to + 2] += weight * (blue + (255 - blue) * clear);
    if (data[at + 3] === 0) sums[to + 3] += weight;
    else sums[to + 3] += weight * lumaShare(red >= NEAR_WHITE, green >= NEAR_WHITE, blue >= NEAR_WHITE);
    sums[to + 4] += weight * lumaShare(red <= NEAR_BLACK, green <= NEAR_BLACK, blue <= NEAR_BLACK);
    sums[to + 5] += weight * clear;
    sums[to + 6] += weight;
  }
}

export function measureCells(pixels: Pixels, placement: Placement, size: number): Cells {
  const { frame, bounds, orientation } = placement;
  const columns = spans(size, pixels.width, frame.x, frame.width, bounds.x, bounds.width);
  const totals = Array.from({ length: SUMS }, () => createPlane(size, size));
  const sums = new Float64Array(pixels.width * SUMS);
  spans(size, pixels.height, frame.y, frame.height, bounds.y, bounds.height).forEach(([top, bottom], row) => {
    sums.fill(0);
    for (let y = Math.floor(top); y < bottom; y++) addRow(pixels, y, overlap(y, top, bottom), sums);
    columns.forEach(([left, right], column) => {
      totals.forEach(({ data }, part) => {
        let total = 0;
        for (let x = Math.floor(left); x < right; x++) total += overlap(x, left, right) * sums[x * SUMS + part];
        data[row * size + column] = total;
      });
    });
  });

  const area = totals[SUMS - 1].data;
  const [r, g, b, white, black, transparency] = totals.map((total) =>
    upright(
      mapPlane(total, (sum, at) => (area[at] > 0 ? sum / area[at] : 0)),
      orientation,
    ),
  );
  const luma = mapPlane(r, (value, at) => LUMA[0] * value + LUMA[1] * g.data[at] + LUMA[2] * b.data[at]);
  const blue = mapPlane(b, (value, at) => (value - luma.data[at]) / 1.772);
  const red = mapPlane(r, (value, at) => (value - luma.data[at]) / 1.402);
  return { luma, blue, red, white, black, transparency, coverage: coverage(size, placement) };
}
