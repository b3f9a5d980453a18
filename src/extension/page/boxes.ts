/** The boxes of elements and pseudo-elements, in CSS pixels from the corner of their frame's viewport. */
import { ancestry, areaOf, inWindow, type Shown } from './elements.ts';

export interface Box {
  area: DOMRect;
  /** How much a CSS transform enlarges the element. */
  zoom: number;
}

/** The border box that holds a picture. */
export function frameOf({ element, css }: Shown): DOMRect {
  return boxOf(element, 'border-box', css?.pseudo).area;
}

export function visibleArea(shown: Shown): number {
  return areaOf(inWindow(frameOf(shown)));
}

/** `edge` is `border-box`, `padding-box` or `content-box`. */
export function boxOf(element: Element, edge: string, pseudo?: string): Box {
  const own = element.getBoundingClientRect();
  const unscaled = (element as HTMLElement).offsetWidth || own.width;
  // offsetWidth is rounded, so only a larger difference is a transform.
  const zoom = Math.abs(own.width - unscaled) > 1 ? own.width / unscaled : 1;
  const style = getComputedStyle(element, pseudo);
  const length = (name: string): number => zoom * parseFloat(style.getPropertyValue(name)) || 0;
  const insets = (to: string): number[] =>
    ['left', 'top', 'right', 'bottom'].map(
      (side) =>
        (to === 'border-box' ? 0 : length(`border-${side}-width`)) +
        (to === 'content-box' ? length(`padding-${side}`) : 0),
    );
  const { x, y, width, height } = pseudo ? estimate(element, pseudo, style, length, insets('content-box')) : own;
  const [left, top, right, bottom] = insets(edge);
  return { area: new DOMRect(x + left, y + top, width - left - right, height - top - bottom), zoom };
}

/** No browser tells where a pseudo-element is, so its border box is worked out from its style. */
function estimate(
  element: Element,
  pseudo: string,
  { position, boxSizing }: CSSStyleDeclaration,
  length: (name: string) => number,
  [left, top, right, bottom]: number[],
): DOMRect {
  const host = boxOf(element, 'content-box').area;
  const padded = Number(boxSizing === 'content-box');
  const [width, height] = [length('width') + padded * (left + right), length('height') + padded * (top + bottom)];
  // An inline one has no size of its own.
  if (!width || !height) return host;
  const placed = (x: number, y: number): DOMRect =>
    new DOMRect(x + length('margin-left') + length('left'), y + length('margin-top') + length('top'), width, height);
  if (position === 'fixed') return placed(0, 0);
  if (position === 'absolute') {
    const holder = ancestry(element).find((ancestor) => getComputedStyle(ancestor).position !== 'static');
    const { x, y } = holder ? boxOf(holder, 'padding-box').area : { x: -scrollX, y: -scrollY };
    return placed(x, y);
  }
  return placed(host.x, pseudo === '::after' && element.innerHTML.trim() ? host.bottom - height : host.y);
}
