/** Readies a picture for a screen capture, and says where on screen it is. */
import { ancestry, areaOf, deepElements, overlap, override, splitLayers, type Shown } from './elements.ts';
import type { Rect } from './layout.ts';
import type { Offset, Placement } from './messages.ts';
import { canReadPixels, naturalSize } from './read.ts';

/** A frame that is out of sight draws nothing, and would be waited for in vain. */
const PAINT_TIMEOUT_MS = 2000;

let overrides: Animation[] = [];

export async function prepare(shown: Shown, scroll: boolean, uncover: boolean): Promise<Placement | null> {
  if (document.hidden) return null;
  const { element } = shown;
  // Where the screen is the only evidence, it should show as much of the picture as it can.
  if (scroll && !canReadPixels(shown))
    element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  const chain = ancestry(element);
  const rounded = chain.filter((ancestor) => getComputedStyle(ancestor).borderRadius !== '0px');
  overrides.push(...rounded.map((ancestor) => override(ancestor, { borderRadius: '0' })));
  if (uncover) overrides.push(...hideOverlays(shown, chain));
  const clip = await clipAfterPaint(element);
  if (!clip) return null;
  const colours = chain.map((ancestor) => getComputedStyle(ancestor).backgroundColor);
  const backdrop = colours.find((colour) => colour !== 'rgba(0, 0, 0, 0)') ?? 'white';
  return { layout: layoutOf(shown), clip, backdrop, path: framePath() };
}

export function release(shown: Shown | undefined): Rect | null {
  overrides.forEach((animation) => animation.cancel());
  overrides = [];
  return shown ? layoutOf(shown).area : null;
}

export function framePath(frame: Window = window): number[] {
  const { parent } = frame;
  if (parent === frame) return [];
  return [...framePath(parent), Array.from({ length: parent.length }, (_, index) => parent[index]).indexOf(frame)];
}

/** A frame in a shadow root has no index, and is known only if it is the sole such frame. */
export function offsetOfChild(index: number): Offset | null {
  const owners = [...deepElements()].filter(
    (element) =>
      element.matches('iframe, frame') &&
      (index < 0 ? element.getRootNode() !== document : (element as HTMLIFrameElement).contentWindow === window[index]),
  );
  if (owners.length !== 1) return null;
  const { area, zoom } = boxOf(owners[0], 'content-box');
  return { x: area.x, y: area.y, zoom };
}

function hideOverlays({ element, background }: Shown, chain: Element[]): Animation[] {
  const rect = element.getBoundingClientRect();
  const others = [...deepElements()].filter(
    (other) => !chain.includes(other) && areaOf(overlap(other.getBoundingClientRect(), rect)),
  );
  const pseudos = ['::before', '::after'].filter((pseudo) => pseudo !== background?.pseudo);
  return [
    ...others.map((other) => override(other, { opacity: 0 })),
    ...chain.flatMap((ancestor) => pseudos.map((pseudo) => override(ancestor, { opacity: 0 }, pseudo))),
    override(element, { color: 'transparent', textShadow: 'none' }),
  ];
}

function clipAfterPaint(element: Element): Promise<Rect | undefined> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(
      ([
        {
          intersectionRect: { x, y, width, height },
        },
      ]) => {
        observer.disconnect();
        requestAnimationFrame(() => resolve({ x, y, width, height }));
      },
    );
    observer.observe(element);
    setTimeout(resolve, PAINT_TIMEOUT_MS);
  });
}

function layoutOf({ element, background }: Shown): Placement['layout'] {
  const style = getComputedStyle(element, background?.pseudo);
  if (!background) {
    const fit = element instanceof SVGImageElement ? 'contain' : style.objectFit;
    return { ...boxOf(element, 'content-box'), fit, position: style.objectPosition, natural: naturalSize(element) };
  }
  const layer = (value: string): string => splitLayers(value)[background.layer] ?? splitLayers(value)[0];
  const box = boxOf(element, layer(style.backgroundOrigin));
  return { ...box, fit: layer(style.backgroundSize), position: layer(style.backgroundPosition) };
}

function boxOf(element: Element, edge: string): { area: Rect; zoom: number } {
  const style = getComputedStyle(element);
  const { x, y, width, height } = element.getBoundingClientRect();
  const unscaled = (element as HTMLElement).offsetWidth || width;
  // offsetWidth is rounded, so only a larger difference is a transform.
  const zoom = Math.abs(width - unscaled) > 1 ? width / unscaled : 1;
  const length = (name: string): number => zoom * parseFloat(style.getPropertyValue(name)) || 0;
  const [left, top, right, bottom] = ['left', 'top', 'right', 'bottom'].map(
    (side) =>
      (edge === 'border-box' ? 0 : length(`border-${side}-width`)) +
      (edge === 'content-box' ? length(`padding-${side}`) : 0),
  );
  return { area: { x: x + left, y: y + top, width: width - left - right, height: height - top - bottom }, zoom };
}
