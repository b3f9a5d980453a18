/** Makes of an original what honest handling would have made of it, and measures how the copy differs from that. */
import type { Pixels, Plane, Region } from '../../image/pixels.ts';
import { compose, type Homography } from '../../watermark/sync/homography.ts';
import { boxAround, cornersOf, cutBy, sidesOf, type Point } from '../../watermark/sync/polygon.ts';
import type { Alignment } from './align.ts';
import { colourfulnessOf, measureBands, type Band } from './bands.ts';
import { drawRounding, type Rounding } from './corners.ts';
import { cutBox, moved, pixelsAround, renderPixels, type Resampler, type Size } from './render.ts';
import type { Response } from './sharpness.ts';
import { applyTone, fitTone, type Tone } from './tone.ts';

/** Pixels around the picture that are taken along: the edge of a margin disturbs a codec's block. */
const CONTEXT = 8;
/** An edge this near the file's border, in pixels, is that border. */
const AT_BORDER = 0.6;

export interface Measurement {
  /** The pixels of the file that the bands cover. */
  box: Region;
  /** Those pixels, and what they were expected to be but for their sharpness. */
  seen: Pixels;
  expected: Pixels;
  bands: Band[];
  tone: Tone;
  response: Response;
  resampler: Resampler;
  /** Of the original, if the copy went through a colour filter. */
  colourfulness?: Plane[];
}

/** A clockwise outline, less the seam in which a resampler blended the picture with whatever lies beside it. */
function withoutSeam(outline: Point[], seam: number, { width, height }: Size): Point[] {
  const borders = ([x, y]: Point): boolean[] => [x, y, width - x, height - y].map((gap) => gap < AT_BORDER);
  return sidesOf(outline).reduce(
    (rest, [a, b]) => {
      const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
      if (length < 1e-6 || borders(a).some((on, side) => on && borders(b)[side])) return rest;
      return cutBy(rest, ([x, y]) => ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / length - seam);
    },
    cornersOf({ x: 0, y: 0, width, height }),
  );
}

/**
 * Both pictures are opaque. `outline` is where the copy shows the picture: clockwise, in pixels.
 * `rounding` was found in an earlier measurement of the same outline.
 */
export function measure(
  copy: Pixels,
  original: Pixels,
  { toOriginal, resampler }: Alignment,
  outline: Point[],
  rounding?: Rounding,
): Measurement {
  const box = pixelsAround(boxAround(outline), CONTEXT, copy);
  const inBox = (seam: number): Point[] => withoutSeam(outline, seam, copy).map(([x, y]) => [x - box.x, y - box.y]);
  const fromBox: Homography = compose(toOriginal, moved(box.x, box.y));
  const [seen, expected] = [cutBox(copy, box), renderPixels(original, fromBox, box, resampler)];
  const tone = fitTone(expected, seen, rounding ? withoutSeam(rounding.visible, 3, box) : inBox(3));
  const filtered = tone.kind === 'colour' || tone.kind === 'monochrome';
  const colourfulness = filtered ? colourfulnessOf(expected) : undefined;
  applyTone(expected, tone);
  if (rounding) drawRounding(expected, seen, rounding);
  return { box, seen, expected, tone, resampler, colourfulness, ...measureBands(expected, seen, inBox) };
}
