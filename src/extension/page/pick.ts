/** Finds the picture that the user means: the one under the pointer, whatever lies over it. */
import { frameOf, visibleArea } from './boxes.ts';
import {
  areaOf,
  deepElements,
  inWindow,
  isDrawn,
  overlap,
  override,
  pictures,
  shadowOf,
  shownBy,
  type Shown,
} from './elements.ts';
import { isBlank } from './read.ts';

/** Anything smaller is an icon, such as a play button that lies over the picture. */
const MIN_SIDE = 64;
/** Ranks above any picture's area. */
const POINTED_AT = 1e9;

let click: { x: number; y: number } | undefined;

export function rememberClick(event: MouseEvent): void {
  if (event.isTrusted) click = { x: event.clientX, y: event.clientY };
}

export function pickClicked(srcUrl?: string): Shown | undefined {
  const under = click && pictureAt(click.x, click.y);
  click = undefined;
  if (under || !srcUrl) return under;
  return largest(pictures().filter(({ url }) => url === srcUrl));
}

/** For the shortcut: the picture with the keyboard's focus, else under the mouse, else the largest on screen. */
export function pickLikeliest(): { shown: Shown; rank: number } | undefined {
  const elements = [...deepElements()];
  for (const [index, state] of [':focus-visible', ':hover'].entries()) {
    const pointed = elements.findLast((element) => element.matches(state));
    const shown = pointed && pictureWithin(inWindow(pointed.getBoundingClientRect()));
    if (shown) return { shown, rank: POINTED_AT * (2 - index) };
  }
  const shown = largest(pictures().filter((one) => visibleArea(one) >= MIN_SIDE ** 2));
  return shown && { shown, rank: visibleArea(shown) };
}

function largest(all: Shown[]): Shown | undefined {
  return all.sort((a, b) => visibleArea(b) - visibleArea(a))[0];
}

function pictureWithin(rect: DOMRect): Shown | undefined {
  const shown = pictureAt(rect.x + rect.width / 2, rect.y + rect.height / 2);
  return shown && areaOf(overlap(rect, frameOf(shown))) > areaOf(rect) / 2 ? shown : undefined;
}

function pictureAt(x: number, y: number): Shown | undefined {
  // Hit testing skips what ignores the pointer, which is how many sites guard their pictures.
  const point = new DOMRect(x, y, 1, 1);
  const overrides = [...deepElements()]
    .filter((element) => areaOf(overlap(element.getBoundingClientRect(), point)))
    .map((element) => override(element, { pointerEvents: 'auto' }));
  const stack = stackAt(document, x, y).filter(isDrawn);
  overrides.forEach((animation) => animation.cancel());
  const found = stack.flatMap(shownBy);
  const likely = found.filter((shown) => !isIcon(shown) && !isBlank(shown));
  // A pseudo-element is hit together with its element, which may be much larger.
  return likely.find((shown) => areaOf(overlap(frameOf(shown), point))) ?? likely[0] ?? found[0];
}

/** Topmost first. */
function stackAt(root: Document | ShadowRoot, x: number, y: number): Element[] {
  return root
    .elementsFromPoint(x, y)
    .filter((element) => element.getRootNode() === root)
    .flatMap((element) => {
      const shadow = shadowOf(element);
      return shadow ? [...stackAt(shadow, x, y), element] : [element];
    });
}

function isIcon(shown: Shown): boolean {
  const { width, height } = frameOf(shown);
  return Math.max(width, height) < MIN_SIDE;
}
