/** Decides whether a file is the picture that the page shows. */
import { looksTheSame } from '../../compare/similarity.ts';
import { WHOLE, type Pixels, type Region } from '../../image/pixels.ts';
import {
  innerPixels,
  intersect,
  moveRect,
  paintedBox,
  snapToPixels,
  withoutRim,
  type Layout,
  type Rect,
} from '../page/layout.ts';
import { sameInDetail } from './detail-match.ts';
import { paint, pixelsOf, readCapture } from './paint.ts';
import { standsAlone } from './surroundings.ts';

/** A view of the picture as the page shows it. */
export interface ScreenView {
  image: Blob;
  /** For a screen capture: the element's layout, its box and the part of it that shows, in the capture's pixels. */
  place?: { layout: Layout; border: Rect; clip: Rect; backdrop: string };
}

/** What a view that agrees with a file saw of it. */
export interface Sighting {
  /** In shares of the file's picture. */
  part: Region;
  /** Nothing else in the element's box, or next to it, passes for more of the picture. */
  alone: boolean;
}

/** Renditions round their sizes, and so differ this much in shape. */
const MAX_SHAPE_ERROR = 0.02;
/** A thinner sliver of a picture proves nothing. */
const MIN_COMPARED_SIDE = 24;
const NOTHING = { x: 0, y: 0, width: 0, height: 0 };

/** Null if the view saw something else. */
export async function sight(pixels: Pixels, { image, place }: ScreenView): Promise<Sighting | null> {
  const capture = await readCapture(image);
  if (!place) {
    const seen = pixelsOf(capture);
    const shapeError = Math.abs(Math.log((pixels.width * seen.height) / (pixels.height * seen.width)));
    const box = { x: 0, y: 0, width: seen.width, height: seen.height };
    return shapeError <= MAX_SHAPE_ERROR && (await paintsAs(pixels, box, 'white', seen))
      ? { part: WHOLE, alone: true }
      : null;
  }
  const { width, height } = capture.canvas;
  const box = snapToPixels(paintedBox(place.layout, pixels));
  const shown = innerPixels([place.layout.area, place.clip, { x: 0, y: 0, width, height }].reduce(intersect, box));
  if (Math.min(shown.width, shown.height) < MIN_COMPARED_SIDE) return { part: NOTHING, alone: true };
  const inner = withoutRim(shown);
  const seen = capture.getImageData(inner.x, inner.y, inner.width, inner.height);
  if (!(await paintsAs(pixels, moveRect(box, -inner.x, -inner.y), place.backdrop, seen))) return null;
  const { x, y } = moveRect(shown, -box.x, -box.y);
  return {
    part: { x: x / box.width, y: y / box.height, width: shown.width / box.width, height: shown.height / box.height },
    alone: standsAlone(pixelsOf(capture), shown, intersect(place.border, place.clip)),
  };
}

/** The coarse comparison sees a faint change over a wide area, and the fine one a small mark. */
async function paintsAs(pixels: Pixels, box: Rect, backdrop: string, seen: Pixels): Promise<boolean> {
  const painted = pixelsOf(await paint(pixels, seen, box, backdrop));
  const enlargement = Math.round(box.width / pixels.width / 2);
  return looksTheSame(painted, seen) && sameInDetail(painted, seen, Math.max(1, enlargement));
}
