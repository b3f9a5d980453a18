/** Reads the QR in the picture that the authors' network reveals. */
import { mapPlane, WHOLE, type Pixels, type Plane } from '../../image/pixels.ts';
import { resample } from '../../image/resample.ts';
import { pixelsFromPlanes } from '../../image/resize.ts';
import { decodePattern } from '../code/qr.ts';

export interface HiddenQr {
  payload: Uint8Array;
  /** One value a module, where the QR fills the picture. */
  modules?: Plane;
}

/** Modules a side, of QR versions 1 to 40. */
const SIZES = Array.from({ length: 40 }, (_, at) => 21 + 4 * at);
/** Of the sizes that fit the timing patterns best, this many are decoded. */
const CANDIDATES = 3;
/** For a QR with a margin, which jsQR has to find. Shrinking averages noise away, and suits fewer modules. */
const SEARCH_SIDES = [720, 360, 240];

export function readHiddenQr(revealed: Plane): HiddenQr | undefined {
  const luma = mapPlane(revealed, (value) => Math.min(255, Math.max(0, value)) || 0);
  const square = (side: number): Plane => resample(luma, side, side, WHOLE, WHOLE);
  // The authors stretch their QR over the whole picture, without a quiet zone.
  const grids = SIZES.filter((size) => size <= Math.min(luma.width, luma.height)).map(square);
  for (const modules of grids.sort((a, b) => timingContrast(b) - timingContrast(a)).slice(0, CANDIDATES)) {
    const mean = modules.data.reduce((sum, value) => sum + value, 0) / modules.data.length;
    const dark = Uint8Array.from(modules.data, (value) => Number(value < mean));
    const payload = decodePattern({ size: modules.width, modules: dark });
    if (payload) return { payload, modules };
  }
  for (const side of SEARCH_SIDES) {
    const payload = decodePattern(grey(square(side)));
    if (payload) return { payload };
  }
  return undefined;
}

/** Between the finder patterns, row and column 6 alternate from dark to light. */
function timingContrast({ width: size, data }: Plane): number {
  let sum = 0;
  for (let at = 8; at < size - 9; at += 2) {
    sum += data[6 * size + at + 1] - data[6 * size + at] + data[(at + 1) * size + 6] - data[at * size + 6];
  }
  return sum / (size - 17);
}

function grey(plane: Plane): Pixels {
  return pixelsFromPlanes([plane, plane, plane]);
}
