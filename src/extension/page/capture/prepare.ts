/** Readies a picture for a screen capture, and says where on screen it is. */
import { boxOf, frameOf } from '../boxes.ts';
import { ancestry, areaOf, deepElements, inWindow, splitLayers, type Shown } from '../elements.ts';
import type { Rect } from '../layout.ts';
import { naturalSize } from '../read.ts';
import type { Offset, Placement } from './messages.ts';
import { squareCorners, uncoverPicture } from './uncover.ts';

/** A frame that is out of sight draws nothing, and would be waited for in vain. */
const PAINT_TIMEOUT_MS = 4000;
/** Each costs a capture, of which a browser allows two a second. */
const MAX_STOPS = 6;
/** A background that was stopped in the middle of a capture never releases the picture. */
const RELEASE_AFTER_MS = 10_000;

let undo: (() => void)[] = [];
let releaseTimer: ReturnType<typeof setTimeout> | undefined;

export async function prepare(shown: Shown, stop: number, uncover: boolean): Promise<Placement | null> {
  if (document.hidden) return null;
  const { element, css } = shown;
  if (element instanceof HTMLImageElement) await decoded(element);
  const stops = scrollStops(frameOf(shown));
  if (stops[stop - 1]) {
    const back = { left: scrollX, top: scrollY, behavior: 'instant' } as const;
    hold(() => scrollTo(back));
    scrollBy({ ...stops[stop - 1], behavior: 'instant' });
  }
  const { restore, ...found } = (uncover ? uncoverPicture : squareCorners)(shown);
  hold(restore);
  const clip = await clipAfterPaint(element);
  if (!clip) return null;
  const styles = [getComputedStyle(element, css?.pseudo), ...ancestry(element).map((one) => getComputedStyle(one))];
  const backdrop = styles.map((style) => style.backgroundColor).find((colour) => colour !== 'rgba(0, 0, 0, 0)');
  const border = frameOf(shown);
  const isInlineContent = css?.pseudo && css.layer === undefined;
  return {
    ...found,
    layout: layoutOf(shown),
    estimated: isEstimated(shown),
    // Generated content shares its box with the element's text.
    border: plain(isInlineContent ? new DOMRect() : border),
    clip: plain(css?.pseudo ? inWindow(border) : clip),
    backdrop: backdrop ?? 'white',
    path: framePath(),
    stops: stops.length,
  };
}

/** Null if the picture was released too soon, as the capture may then show what was to be taken away. */
export function release(shown?: Shown): Rect | null {
  const area = shown && undo.length > 0 ? layoutOf(shown).area : null;
  clearTimeout(releaseTimer);
  undo.reverse().forEach((step) => step());
  undo = [];
  return area;
}

export function framePath(frame: Window = window): number[] {
  const { parent } = frame;
  if (parent === frame) return [];
  return [...framePath(parent), Array.from({ length: parent.length }, (_, index) => parent[index]).indexOf(frame)];
}

/** A frame in a shadow root has no index, and is known only if it is the sole such frame. */
export async function offsetOfChild(index: number, uncover: boolean): Promise<Offset | null> {
  const owners = [...deepElements()].filter(
    (element) =>
      element.matches('iframe, frame, object') &&
      (index < 0 ? element.getRootNode() !== document : (element as HTMLIFrameElement).contentWindow === window[index]),
  );
  if (owners.length !== 1) return null;
  const [element] = owners;
  const { restore, ...found } = (uncover ? uncoverPicture : squareCorners)({ element });
  hold(restore);
  await clipAfterPaint(element);
  const { area, zoom } = boxOf(element, 'content-box');
  return { x: area.x, y: area.y, zoom, ...found };
}

function hold(step: () => void): void {
  undo.push(step);
  clearTimeout(releaseTimer);
  releaseTimer = setTimeout(release, RELEASE_AFTER_MS);
}

/**
 * How far to scroll the window to bring each part of a box to its middle. No frame or inner box is ever scrolled: a
 * page could show a picture through a slit in one, and something else around the slit.
 */
function scrollStops(box: DOMRect): ScrollToOptions[] {
  const { width = innerWidth, height = innerHeight } = visualViewport ?? {};
  const isWhole = box.x > -1 && box.y > -1 && box.right < width + 1 && box.bottom < height + 1;
  const [columns, rows] = [Math.ceil(box.width / (width + 1)), Math.ceil(box.height / (height + 1))];
  if (window !== top || isWhole || !areaOf(box) || columns * rows > MAX_STOPS) return [];
  return Array.from({ length: columns * rows }, (_, index) => ({
    left: box.x + (((index % columns) + 0.5) * box.width) / columns - width / 2,
    top: box.y + ((Math.floor(index / columns) + 0.5) * box.height) / rows - height / 2,
  }));
}

/** A browser leaves a large picture blank until it has decoded it, which would pass for a cover. */
function decoded(image: HTMLImageElement): Promise<unknown> {
  const timeout = new Promise((resolve) => setTimeout(resolve, PAINT_TIMEOUT_MS));
  return Promise.race([image.decode().catch(() => undefined), timeout]);
}

function clipAfterPaint(element: Element): Promise<DOMRectReadOnly | undefined> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(([{ intersectionRect }]) => {
      observer.disconnect();
      requestAnimationFrame(() => resolve(intersectionRect));
    });
    observer.observe(element);
    setTimeout(resolve, PAINT_TIMEOUT_MS);
  });
}

function layoutOf({ element, css }: Shown): Placement['layout'] {
  const style = getComputedStyle(element, css?.pseudo);
  const layer = (value: string): string => splitLayers(value)[css?.layer ?? 0] ?? splitLayers(value)[0];
  const isBackground = css?.layer !== undefined;
  const { area, zoom } = boxOf(element, isBackground ? layer(style.backgroundOrigin) : 'content-box', css?.pseudo);
  const box = { area: plain(area), zoom };
  if (isBackground) return { ...box, fit: layer(style.backgroundSize), position: layer(style.backgroundPosition) };
  if (css?.pseudo) return { ...box, fit: 'none', position: `${/center/.test(style.textAlign) ? 50 : 0}% 0%` };
  if (element instanceof SVGImageElement && !css) return { ...box, fit: svgFit(element), position: '50% 50%' };
  const natural = css ? undefined : naturalSize(element);
  return { ...box, fit: style.objectFit, position: style.objectPosition, natural };
}

function svgFit(image: SVGImageElement): string {
  const rule = image.getAttribute('preserveAspectRatio') ?? '';
  return rule.includes('none') ? 'fill' : rule.includes('slice') ? 'cover' : 'contain';
}

/** Browsers place these by rules that `layoutOf` does not follow in full. */
function isEstimated({ element, css }: Shown): boolean {
  if (!css)
    return element instanceof SVGImageElement && /Min|Max/.test(element.getAttribute('preserveAspectRatio') ?? '');
  const { backgroundAttachment, backgroundRepeat, backgroundImage, content } = getComputedStyle(element);
  const unusual = /fixed|local|round|space/;
  return (
    Boolean(css.pseudo) ||
    element.matches('html, body') ||
    [backgroundAttachment, backgroundRepeat].some((value) => unusual.test(value)) ||
    [backgroundImage, content].some((value) => value.includes('image-set('))
  );
}

/** Firefox sends a `DOMRect` without its members. */
function plain({ x, y, width, height }: DOMRectReadOnly): Rect {
  return { x, y, width, height };
}
