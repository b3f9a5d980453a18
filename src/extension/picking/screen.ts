/** Turns a screen capture into a view to compare a file with, or into a picture to check when no file will do. */
import { looksTheSame } from '../../compare/similarity.ts';
import type { Pixels } from '../../image/pixels.ts';
import { sameInDetail } from '../engine/detail-match.ts';
import { pixelsOf, readCapture } from '../engine/paint.ts';
import type { ScreenView } from '../engine/screen-match.ts';
import { standsAlone } from '../engine/surroundings.ts';
import type { Placement } from '../page/capture/messages.ts';
import { innerPixels, intersect, moveRect, paintedBox, withoutRim, type Rect } from '../page/layout.ts';
import type { Look } from './look.ts';

export interface Screen
  extends Required<ScreenView>, Pick<Placement, 'estimated' | 'stops' | 'restyled' | 'obstructed'> {}

/** Two captures of the same pixels differ by no more levels than this. */
const UNCHANGED_LEVELS = 4;
/** A pixel that changes by more levels than this is hidden, not merely shaded. */
const HIDDEN_LEVELS = 48;
/** Under an overlay that lets less than this through, the user sees the overlay. */
const MIN_SHADE_GAIN = 0.4;
const PNG_WIDTH_OFFSET = 16;

export async function screenOf({ capture, placement, offsets, window }: Look): Promise<Screen> {
  const image = await blobOf(capture);
  const steps = [...offsets, { x: 0, y: 0, zoom: await densityOf(image, window) }];
  const toCapture = (rect: Rect): Rect => steps.reduce((moved, { x, y, zoom }) => moveRect(moved, x, y, zoom), rect);
  const { layout, border, clip, backdrop, estimated, stops } = placement;
  const zoom = steps.reduce((product, step) => product * step.zoom, layout.zoom);
  const inAnyFrame = (name: 'restyled' | 'obstructed'): boolean => [placement, ...offsets].some((one) => one[name]);
  return {
    image,
    place: {
      layout: { ...layout, area: toCapture(layout.area), zoom },
      border: toCapture(border),
      clip: toCapture(clip),
      backdrop,
    },
    estimated,
    stops,
    restyled: inAnyFrame('restyled'),
    obstructed: inAnyFrame('obstructed'),
  };
}

/** A capture's pixels for each CSS pixel of its window. */
export async function densityOf(png: Blob, window: Look['window']): Promise<number> {
  const ratio =
    new DataView(await png.slice(PNG_WIDTH_OFFSET, PNG_WIDTH_OFFSET + 4).arrayBuffer()).getUint32(0) / window.width;
  // The window's width is rounded, so the stated density is the more exact where the two agree.
  return Math.abs(ratio / window.density - 1) < 0.005 ? window.density : ratio;
}

/** The picture's part of the capture, as a PNG. */
export async function cutOut(screen: Screen): Promise<Blob> {
  return (await readCapture(screen.image, partOf(screen))).canvas.convertToBlob();
}

/** The share of the picture that a capture holds, as far as the layout tells without a file. */
export function capturedShare(screen: Screen): number {
  const [part, whole] = [partOf(screen), boxOf(screen)];
  return (part.width * part.height) / (whole.width * whole.height);
}

/** Whether a capture shows the picture as another does, and nothing that passes for more of it. */
export async function compareCaptures(plain: Screen, uncovered: Screen): Promise<{ same: boolean; alone: boolean }> {
  const [a, b] = await partsOf(plain, uncovered);
  const { border, clip } = plain.place;
  return {
    same: a.width === b.width && a.height === b.height && looksTheSame(a, b) && sameInDetail(a, b),
    alone: standsAlone(pixelsOf(await readCapture(plain.image)), partOf(plain), intersect(border, clip)),
  };
}

/** How much of the picture differs between a capture as it is and one without the page's overlays. */
export async function hiddenShare(plain: Screen, uncovered: Screen): Promise<number> {
  const [a, b] = await partsOf(plain, uncovered);
  if (a.width !== b.width || a.height !== b.height) return 0;
  const changed = (gain: number, offset: number, levels: number): number => {
    let count = 0;
    for (let at = 0; at < a.data.length; at += 4) {
      const change = (channel: number): number => Math.abs(a.data[at + channel] - gain * b.data[at + channel] - offset);
      if (Math.max(change(0), change(1), change(2)) > levels) count++;
    }
    return count / (a.width * a.height);
  };
  const { gain, offset } = fitShade(a.data, b.data);
  return Math.min(
    changed(1, 0, UNCHANGED_LEVELS),
    gain < MIN_SHADE_GAIN ? 1 : changed(gain, offset, HIDDEN_LEVELS * gain),
  );
}

function partsOf(...screens: Screen[]): Promise<Pixels[]> {
  return Promise.all(
    screens.map(async (screen) => pixelsOf(await readCapture(screen.image, withoutRim(partOf(screen))))),
  );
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

function partOf(screen: Screen): Rect {
  const { layout, clip } = screen.place;
  return innerPixels(intersect(intersect(boxOf(screen), layout.area), clip));
}

function boxOf({ place: { layout } }: Screen): Rect {
  return layout.natural ? paintedBox(layout, layout.natural) : layout.area;
}
