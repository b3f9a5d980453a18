/** Walks a page through its shadow roots, and tells which elements show a picture. */

/** A picture as an element shows it. A feed may later reuse the element for another. */
export interface Shown {
  element: Element;
  /** Absent for a canvas or a video. */
  url?: string;
  /** Present for a CSS background: its layer, and the pseudo-element that has it. */
  background?: { layer: number; pseudo?: string };
}

export function* deepElements(root: ParentNode = document): Generator<Element> {
  for (const element of root.querySelectorAll('*')) {
    yield element;
    if (element.shadowRoot) yield* deepElements(element.shadowRoot);
  }
}

/** The element and those that it is drawn within, innermost first. */
export function ancestry(element: Element): Element[] {
  const parent = element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
  return parent ? [element, ...ancestry(parent)] : [element];
}

export function shownBy(element: Element, pseudo?: string): Shown | undefined {
  if (!pseudo) {
    if (element instanceof HTMLImageElement && element.naturalWidth > 1) return { element, url: element.currentSrc };
    if (element instanceof HTMLCanvasElement) return { element };
    if (element instanceof HTMLVideoElement)
      return { element, url: (!element.played.length && element.poster) || undefined };
    if (element instanceof SVGImageElement)
      return { element, url: URL.parse(element.href.baseVal, element.baseURI)?.href };
  }
  const layers = splitLayers(getComputedStyle(element, pseudo).backgroundImage);
  for (const [layer, value] of layers.entries()) {
    const url = /url\("((?:[^"\\]|\\.)*)"\)/.exec(value)?.[1].replace(/\\(.)/g, '$1');
    if (url) return { element, url, background: { layer, pseudo } };
  }
  return undefined;
}

/** Splits a computed value at the commas that are outside brackets and quotes. */
export function splitLayers(value: string): string[] {
  const layers = [''];
  let depth = 0;
  for (const [token] of value.matchAll(/"(?:[^"\\]|\\.)*"|[(),]|[^"(),]+/g)) {
    depth += Number(token === '(') - Number(token === ')');
    if (token === ',' && depth === 0) layers.push('');
    else layers[layers.length - 1] += token;
  }
  return layers.map((layer) => layer.trim());
}

export function pictures(): Shown[] {
  return [...deepElements()].flatMap((element) => shownBy(element) ?? []).filter(({ element }) => isDrawn(element));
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

export function visiblePart(element: Element): DOMRect {
  return overlap(element.getBoundingClientRect(), new DOMRect(0, 0, innerWidth, innerHeight));
}

/** Overrides a style for a moment. An animation changes no attribute, and ends even if nobody cancels it. */
export function override(element: Element, style: Keyframe, pseudoElement?: string): Animation {
  return element.animate([style, style], { duration: 3000, pseudoElement });
}
