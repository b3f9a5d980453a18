/** Decides whether a file is the picture that the page shows. */
import { looksTheSame } from '../../compare/similarity.ts';
import type { Pixels } from '../../image/pixels.ts';
import { innerPixels, intersect, moveRect, paintedBox, snapToPixels, type Layout, type Rect } from '../page/layout.ts';
import { paint, pixelsOf, readCapture } from './paint.ts';

/** A view of the picture as the page shows it. */
export interface ScreenView {
  image: Blob;
  /** For a screen capture: the element's layout and the part of it that shows, in the capture's pixels. */
  place?: { layout: Layout; clip: Rect; backdrop: string };
}

/** Renditions round their sizes, and so differ this much in shape. */
const MAX_SHAPE_ERROR = 0.02;
/** A thinner sliver of a picture proves nothing. */
const MIN_COMPARED_SIDE = 24;

/** The share of the picture that the view saw, or 0 if it saw something else. */
export async function shareOnScreen(pixels: Pixels, { image, place }: ScreenView): Promise<number> {
  if (!place) {
    const seen = pixelsOf(await readCapture(image));
    const shapeError = Math.abs(Math.log((pixels.width * seen.height) / (pixels.height * seen.width)));
    return Number(shapeError <= MAX_SHAPE_ERROR && (await paintsAs(pixels, { ...seen, x: 0, y: 0 }, 'white', seen)));
  }
  const box = snapToPixels(paintedBox(place.layout, pixels));
  const shown = innerPixels(intersect(intersect(box, place.layout.area), place.clip));
  if (Math.min(shown.width, shown.height) < MIN_COMPARED_SIDE) return 0;
  const seen = pixelsOf(await readCapture(image, shown));
  const same = await paintsAs(pixels, moveRect(box, -shown.x, -shown.y), place.backdrop, seen);
  return same ? (shown.width * shown.height) / (box.width * box.height) : 0;
}

async function paintsAs(pixels: Pixels, box: Rect, backdrop: string, seen: Pixels): Promise<boolean> {
  return looksTheSame(pixelsOf(await paint(pixels, seen, box, backdrop)), seen);
}
