/** The pictures that show a comparison with an original: the two in register, their changes close up, and a crop. */
import { inPixels, renderPixels, type Size } from '../../compare/original/render.ts';
import { widened } from '../../image/cut.ts';
import { flatten } from '../../image/files/channels.ts';
import { intersect, WHOLE, type Pixels, type Region } from '../../image/pixels.ts';
import { fitWithin } from '../../image/resize.ts';
import { compose, invert, onto, project } from '../../watermark/sync/homography.ts';
import { areaOf, spanAt, type Point } from '../../watermark/sync/polygon.ts';
import type { ComparedOriginal } from '../original/outcome.ts';
import { fillBox, whitePicture } from './drawing.ts';

/** With less missing, there is nothing to see. */
const MIN_CROP = 0.01;
/** A close-up shows at least this many pixels of the copy a side. A change of more than this share needs none. */
const CLOSE_UP = { pixels: 48, maxShare: 0.4, most: 3 };
const GAP = 16;

export interface Pair {
  original: Pixels;
  copy: Pixels;
}

/** Calls `paint` for each pixel outside an outline, which is in shares. */
function outside({ width, height }: Size, outline: Point[], paint: (at: number, x: number, y: number) => void): void {
  for (let y = 0; y < height; y++) {
    const [start, end] = spanAt(outline, (y + 0.5) / height).map((share) => share * width);
    for (let x = 0; x < width; x++) if (x + 0.5 < start || x + 0.5 > end) paint(4 * (y * width + x), x, y);
  }
}

/** A window of the copy's file, and the original in register with it. Around the picture, both show the file. */
export function drawPair(pictures: Pair, { toFile, shown }: ComparedOriginal, longSide: number, window = WHOLE): Pair {
  const [across, down] = [window.width * pictures.copy.width, window.height * pictures.copy.height];
  const scale = longSide / Math.max(across, down);
  const size = { width: Math.max(1, Math.round(across * scale)), height: Math.max(1, Math.round(down * scale)) };
  const toShares = compose(onto(window), invert(inPixels(size)));
  const copy = renderPixels(pictures.copy, compose(inPixels(pictures.copy), toShares), size);
  const toOriginal = compose(inPixels(pictures.original), compose(invert(toFile), toShares));
  const original = renderPixels(pictures.original, toOriginal, size);
  const outline = shown.map((point) => project(compose(invert(onto(window)), toFile), point));
  outside(size, outline, (at) => original.data.set(copy.data.subarray(at, at + 4), at));
  return { original, copy };
}

/** Windows of the file around its strongest small changes. */
export function closeUpsOf({ width, height }: Size, regions: readonly Region[]): Region[] {
  const small = regions.filter((region) => Math.max(region.width, region.height) < CLOSE_UP.maxShare);
  return small.slice(0, CLOSE_UP.most).map((region) => {
    const wide = widened(region, 0.3);
    const pixels = Math.max(CLOSE_UP.pixels, wide.height * height, (wide.width * width) / 2);
    const size = { width: Math.min(1, (2 * pixels) / width), height: Math.min(1, pixels / height) };
    const start = (centre: number, length: number): number => Math.max(0, Math.min(1 - length, centre - length / 2));
    const [x, y] = [start(wide.x + wide.width / 2, size.width), start(wide.y + wide.height / 2, size.height)];
    return intersect({ x, y, ...size }, WHOLE);
  });
}

/** The whole original, hatched where the copy does not show it. Undefined if the copy shows it all. */
export function drawCutOff(original: Pixels, { shown }: ComparedOriginal, longSide: number): Pixels | undefined {
  if (areaOf(shown) > 1 - MIN_CROP) return undefined;
  const { width, height, data: plain } = flatten(fitWithin(original, longSide));
  const data = plain.slice();
  outside({ width, height }, shown, (at, x, y) => {
    if ((x + y) % 12 > 1) return;
    data.fill((x + y) % 12 === 0 ? 255 : 0, at, at + 3);
  });
  const picture = { width, height, data };
  shown.forEach(([x, y], corner) => {
    const [nextX, nextY] = shown[(corner + 1) % shown.length];
    for (let step = 0, steps = Math.max(width, height); step < steps; step++) {
      const left = Math.round((x + ((nextX - x) * step) / steps) * width) - 1;
      const top = Math.round((y + ((nextY - y) * step) / steps) * height) - 1;
      fillBox(picture, { left, top, right: left + 2, bottom: top + 2 }, [255, 214, 0]);
    }
  });
  return picture;
}

/** The original on the left, and the copy on the right. */
export function drawSideBySide({ original, copy }: Pair): Pixels {
  const { width, height } = copy;
  const sheet = whitePicture(2 * width + GAP, height);
  [original, copy].forEach(({ data }, side) => {
    for (let y = 0; y < height; y++) {
      sheet.data.set(data.subarray(4 * y * width, 4 * (y + 1) * width), 4 * (y * sheet.width + side * (width + GAP)));
    }
  });
  return sheet;
}
