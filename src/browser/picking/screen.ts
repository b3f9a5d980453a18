/** Turns a screen capture into a witness for a file, or into a picture to check when no file will do. */
import { pixelsOf, readCapture } from './canvas.ts';
import { innerPixels, intersect, moveRect, paintedBox, type Rect } from './layout.ts';
import type { Look } from './look.ts';
import type { Witness } from './witness.ts';

export type Screen = Required<Witness>;

/** A pixel that changes by more levels than this is hidden, not merely shaded. */
const HIDDEN_LEVELS = 48;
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
  let hidden = 0;
  for (let at = 0; at < a.data.length; at += 4) {
    const change = (channel: number): number => Math.abs(a.data[at + channel] - b.data[at + channel]);
    if (Math.max(change(0), change(1), change(2)) > HIDDEN_LEVELS) hidden++;
  }
  return hidden / (a.width * a.height);
}

/** Fetching a `data:` URL decodes it, and requests nothing. */
export async function blobOf(dataUrl: string): Promise<Blob> {
  return (await fetch(dataUrl)).blob();
}

function partOf({ place: { layout, clip } }: Screen): Rect {
  const box = layout.natural ? paintedBox(layout, layout.natural) : layout.area;
  return innerPixels(intersect(intersect(box, layout.area), clip));
}
