/** How much a seal shows: PSNR, luma SSIM, and the residual in smooth areas, where PSNR hides it. */
import type { Pixels } from '../../src/image/pixels.ts';
import { psnrOf } from '../../src/image/psnr.ts';
import { lumaAt } from './raster.ts';

/** Wang et al. (2004): an 11x11 Gaussian window of sigma 1.5, at full resolution, with no padding. */
const BELL = Array.from({ length: 11 }, (_, tap) => Math.exp(-((tap - 5) ** 2) / (2 * 1.5 ** 2)));
const WINDOW = Float64Array.from(BELL, (weight) => weight / BELL.reduce((sum, other) => sum + other));
const [C1, C2] = [(0.01 * 255) ** 2, (0.03 * 255) ** 2];

/** A block of this side is smooth if the original's luma has a standard deviation under `SMOOTH` grey levels. */
const [BLOCK, SMOOTH] = [16, 3];
/** The place where a seal shows most is a square of this many blocks a side. */
const TILE = 8;

export interface Quality {
  psnr: number;
  ssim: number;
  /** The share of the picture that is smooth. */
  smoothShare: number;
  /** The root mean square change of luma there, in grey levels. Absent if nothing is smooth. */
  smoothResidual?: number;
  /** The change over the original's own variation, in the tile where that is largest, and the tile's centre. */
  exposure: number;
  x: number;
  y: number;
}

/** Flattened on white. */
function lumaOf(pixels: Pixels): Float64Array {
  const luma = new Float64Array(pixels.width * pixels.height);
  for (let at = 0; at < luma.length; at++)
    luma[at] = 255 - ((255 - lumaAt(pixels, at)) * pixels.data[4 * at + 3]) / 255;
  return luma;
}

/** Windowed means, each at the index of its window's first sample. */
function windowed(values: Float64Array, width: number): Float64Array {
  const means = values.slice();
  for (const stride of [1, width]) {
    for (let at = 0, end = means.length - 10 * stride; at < end; at++) {
      let sum = 0;
      for (let tap = 0; tap < 11; tap++) sum += WINDOW[tap] * means[at + tap * stride];
      means[at] = sum;
    }
  }
  return means;
}

function ssimOf(a: Float64Array, b: Float64Array, width: number, height: number): number {
  const moments = [a, b, a.map((value, at) => value * value + b[at] * b[at]), a.map((value, at) => value * b[at])];
  const [meanA, meanB, squares, products] = moments.map((values) => windowed(values, width));
  let sum = 0;
  for (let y = 0; y < height - 10; y++) {
    for (let at = y * width; at < (y + 1) * width - 10; at++) {
      const both = meanA[at] * meanB[at];
      const each = meanA[at] * meanA[at] + meanB[at] * meanB[at];
      sum += ((2 * both + C1) * (2 * (products[at] - both) + C2)) / ((each + C1) * (squares[at] - each + C2));
    }
  }
  return sum / ((width - 10) * (height - 10));
}

function blockAt(a: Float64Array, b: Float64Array, start: number, width: number): { variance: number; error: number } {
  let [sum, squares, error] = [0, 0, 0];
  for (let row = start; row < start + BLOCK * width; row += width) {
    for (let at = row; at < row + BLOCK; at++) {
      sum += a[at];
      squares += a[at] * a[at];
      error += (a[at] - b[at]) ** 2;
    }
  }
  return { variance: squares / BLOCK ** 2 - (sum / BLOCK ** 2) ** 2, error: error / BLOCK ** 2 };
}

export function qualityOf(original: Pixels, sealed: Pixels): Quality {
  const { width, height } = original;
  const [a, b] = [lumaOf(original), lumaOf(sealed)];
  const [columns, rows] = [Math.floor(width / BLOCK), Math.floor(height / BLOCK)];
  const tiles = new Map<number, number>();
  let [smoothBlocks, smoothError] = [0, 0];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const { variance, error } = blockAt(a, b, BLOCK * (row * width + column), width);
      if (variance < SMOOTH ** 2) [smoothBlocks, smoothError] = [smoothBlocks + 1, smoothError + error];
      const tile = Math.floor(row / TILE) * columns + Math.floor(column / TILE);
      tiles.set(tile, (tiles.get(tile) ?? 0) + error / (variance + 1));
    }
  }
  const [tile, exposure] = [...tiles].reduce((worst, next) => (next[1] > worst[1] ? next : worst));
  return {
    psnr: psnrOf(original, sealed),
    ssim: ssimOf(a, b, width, height),
    smoothShare: smoothBlocks / (columns * rows),
    ...(smoothBlocks > 0 && { smoothResidual: Math.sqrt(smoothError / smoothBlocks) }),
    exposure: Math.sqrt(exposure) / TILE,
    x: ((tile % columns) + 0.5) * TILE * BLOCK,
    y: (Math.floor(tile / columns) + 0.5) * TILE * BLOCK,
  };
}
