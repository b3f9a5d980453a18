/** Walks a page through its shadow roots, and tells which elements show a picture. */
import { browser } from 'wxt/browser';

/** A picture as an element shows it. A feed may later reuse the element for another. */
export interface Shown {
  element: Element;
  /** Absent for a canvas or a playing video. */
  url?: string;
  /** Present where a style sheet names the picture: in a background's `layer`, or else as `content`. */
  css?: { layer?: number; pseudo?: string };
}

export function shadowOf(element: Element): ShadowRoot | null {
  // Firefox gives extensions a property, and Chromium a function.
  if ('openOrClosedShadowRoot' in element) return element.openOrClosedShadowRoot as ShadowRoot | null;
  return (element instanceof HTMLElement && browser.dom?.openOrClosedShadowRoot(element)) || element.shadowRoot;
}

export function* deepElements(root: ParentNode = document): Generator<Element> {
  for (const element of root.querySelectorAll('*')) {
    yield element;
    const shadow = shadowOf(element);
    if (shadow) yield* deepElements(shadow);
  }
}

/** The element and those that it is drawn within, innermost first. */
export function ancestry(element: Element): Element[] {
  const { parentElement, parentNode } = element;
  // `assignedSlot` is null for a slot in a closed root.
  const slots = (parentElement && shadowOf(parentElement)?.querySelectorAll('slot')) ?? [];
  const slot = [...slots].find((candidate) => candidate.assignedElements().includes(element));
  const parent = slot ?? parentElement ?? (parentNode instanceof ShadowRoot && parentNode.host);
  return parent ? [element, ...ancestry(parent)] : [element];
}

/** Every picture that an element and its pseudo-elements show, topmost first. */
export function shownBy(element: Element): Shown[] {
  return ['::after', '::before', undefined].flatMap((pseudo): Shown[] => {
    const style = getComputedStyle(element, pseudo);
    if (pseudo && (style.content === 'none' || style.display === 'none')) return [];
    // `content` replaces whatever the element would show by itself.
    const replaced = urlIn(style.content);
    const front = replaced ? { element, url: replaced, css: { pseudo } } : !pseudo && ownPicture(element);
    const behind = splitLayers(style.backgroundImage).flatMap((value, layer) => {
      const url = urlIn(value);
      return url ? { element, url, css: { layer, pseudo } } : [];
    });
    return front ? [front, ...behind] : behind;
  });
}

function ownPicture(element: Element): Shown | undefined {
  if (element instanceof HTMLImageElement && element.naturalWidth > 1) return { element, url: element.currentSrc };
  if (element instanceof HTMLCanvasElement) return { element };
  if (element instanceof HTMLVideoElement)
    return { element, url: (!element.played.length && !element.currentTime && element.poster) || undefined };
  if (element instanceof SVGImageElement)
    return { element, url: URL.parse(element.href.baseVal, element.baseURI)?.href };
  if (element instanceof HTMLInputElement && element.type === 'image') return { element, url: element.src };
  return undefined;
}

/** Quoted text is skipped, as it may spell out an address. */
function urlIn(value: string): string | undefined {
  const quoted = [...value.matchAll(/(url\()?"([^"\\]*(?:\\.[^"\\]*)*)"/g)];
  return quoted.find(([, isUrl]) => isUrl)?.[2].replace(/\\(.)/g, '$1');
}

/** Splits a computed value at the commas that are outside brackets and quotes. */
export function splitLayers(value: string): string[] {
  const layers = [''];
  let depth = 0;
  for (const [token] of value.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[(),]|[^"(),]+/g)) {
    depth += Number(token === '(') - Number(token === ')');
    if (token === ',' && depth === 0) layers.push('');
    else layers[layers.length - 1] += token;
  }
  return layers.map((layer) => layer.trim());
}

export function pictures(): Shown[] {
  return [...deepElements()].filter(isDrawn).flatMap(shownBy);
}

export function isDrawn(element: Element): boolean {
  return element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
}

export function overlap(a: DOMRectReadOnly, b: DOMRectReadOnly): DOMRect {
  const x = Math.max(a.left, b.left);
  const y = Math.max(a.top, b.top);
  return new DOMRect(x, y, Math.max(0, Math.min(a.right, b.right) - x), Math.max(0, Math.min(a.bottom, b.bottom) - y));
}

export function areaOf({ width, height }: DOMRectReadOnly): number {
  return width * height;
}

export function inWindow(rect: DOMRectReadOnly): DOMRect {
  return overlap(rect, new DOMRect(0, 0, innerWidth, innerHeight));
}

/** Overrides a style for a moment. An animation changes no attribute, and ends even if nobody cancels it. */
export function override(element: Element, style: Keyframe, pseudoElement?: string): Animation {
  return element.animate([style, style], { duration: 15_000, pseudoElement });
}
