/** How a copy lies in its file once it is aligned with its original, and the names for that. */
import { intersect, WHOLE, type Pixels, type Region } from '../../image/pixels.ts';
import { compose, invert, project, quadOf, uprightRegion, type Homography } from '../../watermark/sync/homography.ts';
import type { Orientation, Placement } from '../../watermark/sync/placement.ts';
import { boxAround, clipped, type Point } from '../../watermark/sync/polygon.ts';
import type { Pose } from '../../watermark/sync/search.ts';
import { slantOf } from '../../watermark/sync/slant.ts';
import { geometryOf } from '../adjustments.ts';
import type { Adjustment } from '../content-match.ts';
import { isPlain, stripsAround } from '../surroundings.ts';
import type { Size } from './render.ts';

/** As on the lower rungs: proportions off by more than the first are named, and by more than the second are an alteration. */
const [NOTICEABLE_STRETCH, MAX_STRETCH] = [1.02, 1.06];
/** A frame that is further from a rectangle was seen at a slant, which foreshortens it by up to the second figure. */
const [MIN_KEYSTONE, MAX_FORESHORTENING] = [0.006, 1.25];
/** Pixels of a file that may lie outside a tilted frame. */
const SEAM = 2;

export interface Geometry {
  adjustments: Adjustment[];
  /** Stretched past what is harmless. */
  distorted: boolean;
  /** Stretched as far, which a slant may explain but does not prove harmless. */
  foreshortened: boolean;
  /** Where the picture lies, if the file shows more than it and plain margins. */
  part?: Region;
  /** For a frame that is upright in the file. */
  placement?: Placement;
}

/** Takes shares of the picture as it was sealed to shares of the frame as it is seen. */
export function oriented({ transposed, flippedX, flippedY }: Orientation): Homography {
  const [x, y] = [Number(flippedX), Number(flippedY)];
  const flipped: Homography = [1 - 2 * x, 0, x, 0, 1 - 2 * y, y, 0, 0, 1];
  return transposed ? compose(flipped, [0, 1, 0, 1, 0, 0, 0, 0, 1]) : flipped;
}

/** What the file shows of the frame: clockwise, in its shares. */
export function outlineOf({ toFile }: Pose, bounds: Region): Point[] {
  return clipped(quadOf(toFile), intersect(bounds, WHOLE));
}

/** `outline` is what the file shows of the frame, where round corners make that less than `bounds` do. */
export function describeGeometry(
  file: Pixels,
  original: Size,
  pose: Pose,
  bounds: Region,
  outline = outlineOf(pose, bounds),
): Geometry {
  const { toFile, orientation } = pose;
  const { size, degrees, keystone } = slantOf(file, toFile);
  const visible = outline.map((point) => project(invert(toFile), point));
  const adjustments = geometryOf({ frame: WHOLE, bounds: WHOLE, orientation, visible });

  const slanted = keystone > MIN_KEYSTONE;
  if (slanted) adjustments.push({ kind: 'perspective' });
  else if (Math.abs(degrees) >= 0.1) adjustments.push({ kind: 'straightened', degrees: Math.round(10 * degrees) / 10 });

  const ratio = (orientation.transposed ? size[1] / size[0] : size[0] / size[1]) / (original.width / original.height);
  const stretch = Math.max(ratio, 1 / ratio);
  if (!slanted && stretch > NOTICEABLE_STRETCH) adjustments.push({ kind: 'stretched' });
  const distorted = stretch > (slanted ? MAX_FORESHORTENING : MAX_STRETCH);
  const foreshortened = slanted && stretch > MAX_STRETCH;

  const frame = uprightRegion(toFile);
  if (!frame) {
    const inside = (share: number, axis: number): boolean => (Math.abs(share - 0.5) - 0.5) * size[axis] < SEAM;
    const fills = bounds === WHOLE && quadOf(invert(toFile)).every((corner) => corner.every(inside));
    return { adjustments, distorted, foreshortened, part: fills ? undefined : boxAround(outline) };
  }
  const placement = { frame, bounds, orientation };
  const strips = stripsAround(file, placement);
  const alone = strips.every((strip) => isPlain(file, strip, placement));
  if (alone && strips.length > 0) adjustments.push({ kind: 'margins' });
  return { adjustments, distorted, foreshortened, placement, part: alone ? undefined : boxAround(outline) };
}
