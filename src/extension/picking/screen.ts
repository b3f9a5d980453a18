/** Turns a screen capture into a view to compare a file with, or into a picture to check when no file will do. */
import { pixelsOf, readCapture } from '../engine/paint.ts';
import type { ScreenView } from '../engine/screen-match.ts';
import { innerPixels, intersect, moveRect, paintedBox, type Rect } from '../page/layout.ts';
import type { Look } from './look.ts';

export type Screen = Required<ScreenView>;

/** A pixel that changes by more levels than this is hidden, not merely shaded. */
const HIDDEN_LEVELS = 48;
/** Under an overlay that lets less than this through, the user sees the overlay. */
const MIN_SHADE_GAIN = 0.4;
const PNG_WIDTH_OFFSET = 16;

export async function screenOf({ capture, placement, offsets, window }: Look): Promise<Screen> {
  const image = await blobOf(capture);
  const ratio =
    new DataView(await image.slice(PNG_WIDTH_OFFSET, PNG_WIDTH_OFFSET + 4).arrayBuffer()).getUint32(0) / window.width;
  // The window's width is rounded, so the stated density is the more exact where the two agree.
  const density = Math.abs(ratio / window.density - 1) < 0.005 ? window.density : ratio;
  const steps = [...offsets, { x: 0, y: 0, zoom: density }];
  const toCapture = (rect: Rect): Rect => steps.reduce((moved, { x, y, zoom }) => moveRect(moved, x, y, zoom), rect);
  const { layout, clip, backdrop } = placement;
  const zoom = steps.reduce((product, step) => product * step.zoom, layout.zoom);
  return {
    image,
    place: { layout: { ...layout, area: toCapture(layout.area), zoom }, clip: toCapture(clip), backdrop },
  };
}

/** The picture's part of the capture, as a PNG. */
export async function cutOut(screen: Screen): Promise<Blob> {
  return (await readCapture(screen.image, partOf(screen))).canvas.convertToBlob();
}

/** How much of the picture differs between a capture as it is and one without the page's overlays. */
export async function hiddenShare(plain: Screen, uncovered: Screen): Promise<number> {
  const [a, b] = await Promise.all(
    [plain, uncovered].map(async (screen) => pixelsOf(await readCapture(screen.image, partOf(screen)))),
  );
  if (a.width !== b.width || a.height !== b.height) return 1;
  const { gain, offset } = fitShade(a.data, b.data);
  if (gain < MIN_SHADE_GAIN) return 1;
  let hidden = 0;
  for (let at = 0; at < a.data.length; at += 4) {
    const change = (channel: number): number => Math.abs(a.data[at + channel] - gain * b.data[at + channel] - offset);
    if (Math.max(change(0), change(1), change(2)) > HIDDEN_LEVELS * gain) hidden++;
  }
  return hidden / (a.width * a.height);
}

/** Feeds dim a picture under the mouse, which hides nothing. This is that shade, by least squares on green. */
function fitShade(shaded: Uint8ClampedArray, clear: Uint8ClampedArray): { gain: number; offset: number } {
  const count = clear.length / 4;
  let [x, y, xx, xy] = [0, 0, 0, 0];
  for (let at = 1; at < clear.length; at += 4) {
    x += clear[at] / count;
    y += shaded[at] / count;
    xx += clear[at] ** 2 / count;
    xy += (clear[at] * shaded[at]) / count;
  }
  // The added level keeps the gain at 1 for a plain picture.
  const gain = (xy - x * y + 1) / (xx - x * x + 1);
  return { gain, offset: y - gain * x };
}

/** Fetching a `data:` URL decodes it, and requests nothing. */
export async function blobOf(dataUrl: string): Promise<Blob> {
  return (await fetch(dataUrl)).blob();
}

function partOf({ place: { layout, clip } }: Screen): Rect {
  const box = layout.natural ? paintedBox(layout, layout.natural) : layout.area;
  return innerPixels(intersect(intersect(box, layout.area), clip));
}
